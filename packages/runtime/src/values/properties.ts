// Properties that an object may have from its class: accessors and defaults.
import type { Fields } from '../patch/types.js';
import { hasOwn, isPlain } from './fields.js';

/** Reads a property that is the object's own, or else a getter or a default of its class, but never a method. */
export function propertyOf(object: object, name: string): unknown {
  const value = (object as Fields)[name];
  return hasOwn(object, name) || !(name in Object.prototype || typeof value === 'function')
    ? value
    : undefined;
}

/** The object, or the one of its prototypes, that holds a property. */
export function holderOf(object: object | null, name: PropertyKey): object | null {
  while (object && !hasOwn(object, name)) object = Object.getPrototypeOf(object) as object | null;
  return object;
}

/** How a property is defined, by the object or by its class. It is empty where there is none. */
export function descriptorOf(object: object, name: PropertyKey): PropertyDescriptor {
  return Object.getOwnPropertyDescriptor(holderOf(object, name) ?? {}, name) ?? {};
}

/**
 * The declared properties of an instance as plain data, where a copy of its own properties would not do: they lie
 * behind setters, or its class has private members. A type that `declaresClass` has been checked for those.
 */
export function snapshotOf(instance: object, props?: object, declaresClass?: boolean): Fields | undefined {
  if (!props || isPlain(instance)) return undefined;
  const names = Object.keys(props);
  // A nested path of a Mongoose document has its own accessors and methods, over the prototype of a document.
  const isView = hasOwn(instance, 'toJSON');
  const isFacade =
    names.some((name) => (isView || !hasOwn(instance, name)) && descriptorOf(instance, name).set) ||
    (!declaresClass && /\.#/.test(`${instance.constructor}`));
  return isFacade ? pick(instance, names) : undefined;
}

/** A plain object with those of some properties that an object has. */
export function pick(object: object, names: string[], read = propertyOf): Fields {
  return Object.fromEntries(
    names.map((name) => [name, read(object, name)]).filter(([, value]) => value !== undefined),
  );
}
