// What the recognisers ask of a class. Each question is asked once for a class, so none of this has to be quick.
import type { Fields } from '../patch/types.js';
import { descriptorOf } from '../values/properties.js';

/** An object, seen as what may have any method. */
// oxlint-disable-next-line typescript/no-explicit-any -- the methods of a stranger's class have no types
export type Stranger = Record<PropertyKey, any>;

/** The prototypes of an object, the nearest first, without `Object.prototype`. */
export function prototypesOf(value: object): object[] {
  const prototypes: object[] = [];
  for (
    let next = Object.getPrototypeOf(value);
    next && Object.getPrototypeOf(next);
    next = Object.getPrototypeOf(next)
  )
    prototypes.push(next);
  return prototypes;
}

/** Whether a prototype is that of a class of the language or the host. */
export function isPlatform(prototype: object | null): boolean {
  const Class = prototype?.constructor;
  return !!Class && Class.prototype === prototype && (globalThis as Fields)[Class.name] === Class;
}

/** The methods and accessors that a prototype defines. */
export function membersOf(prototype: object): [name: string, descriptor: PropertyDescriptor][] {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([name, { value, get }]) => name !== 'constructor' && (get || typeof value === 'function'),
  );
}

/** The first of some names under which an object has a method that isn't `Object`'s. No getter is run. */
export function methodOf<Name extends PropertyKey>(value: object, ...names: Name[]): Name | undefined {
  return names.find((name) => {
    const method: unknown = descriptorOf(value, name).value;
    return typeof method === 'function' && method !== (Object.prototype as Fields)[name];
  });
}

/** Whether an object has every one of some methods. */
export function hasMethods(value: object, ...names: PropertyKey[]): boolean {
  return names.every((name) => methodOf(value, name));
}

/** What a call into a stranger's class gives, or `undefined` if it throws. */
export function attempt<R>(call: () => R): R | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** The objects of its own class that an object's class keeps in static fields, such as `ZERO`. */
export function constantsOf(value: object): object[] {
  return Object.values(Object.getOwnPropertyDescriptors(value.constructor ?? {}))
    .map((descriptor): unknown => descriptor.value)
    .filter((member) => member === value || isAnother(member, value)) as object[];
}

/** Whether something is an object with the same prototype as `example`, and not `example` itself. */
export function isAnother(value: unknown, example: object): value is Stranger {
  return (
    Object(value) === value &&
    value !== example &&
    Object.getPrototypeOf(value) === Object.getPrototypeOf(example)
  );
}
