// Objects whose fields lie behind accessors. Their own properties are machinery, which tracks changes or subscribers.
import type { Fields } from '../patch/types.js';
import type { Nature } from '../schema/schema.js';
import { isLiteral, isObject, isPlain } from '../values/fields.js';
import { descriptorOf, propertyOf } from '../values/properties.js';
import { copyFields } from '../walks/copy.js';
import { attempt, hasMethods, isAnother, isPlatform, prototypesOf, type Stranger } from './classes.js';
import { hidesState } from './hidden.js';
import { privateFieldsOf, unlistedFieldsOf } from './privates.js';

/** What sets one sort of facade apart. */
interface Facade extends NonNullable<Nature['fields']> {
  names(value: Stranger): string[];
  read(value: Stranger, name: string): unknown;
  /** An object that shares no state with `value`, for its fields to be written to. */
  create(value: Stranger): object | undefined;
  write(result: Stranger, name: string, item: unknown): void;
}

/** Refs and signals, whose one field is `value`. */
export function cellNature(sample: Stranger): Nature | undefined {
  const isCell = '__v_isRef' in sample || hasMethods(sample, 'peek', 'subscribe');
  if (!isCell || !descriptorOf(sample, 'value').get) return undefined;
  return facadeNature({
    names: () => ['value'],
    read: propertyOf,
    create(value) {
      // A computed cell, or one that is a view of something else, holds no value of its own.
      const cell = construct(value, 0, value.__v_isShallow);
      return attempt(() => cell!.value) === 0 ? cell : undefined;
    },
    write: assign,
    // Vue's other refs see inside their values.
    touch: (cell: Stranger, name, held) => (cell.__v_isShallow || !cell.__v_isRef) && renew(cell, name, held),
  });
}

/** MobX's boxes, which are cells with `get` and `set` in place of `value`. */
export function boxNature(sample: Stranger): Nature | undefined {
  if (!('isMobXObservableValue' in sample)) return undefined;
  return facadeNature({
    names: () => ['value'],
    read: (box, name) => (name === 'value' ? box.get() : undefined),
    create: (box) => construct(box, undefined, (item: unknown) => item),
    write: (box, name, item) => (name === 'value' ? box.set(item) : assign(box, name, item)),
  });
}

/** Classes whose private fields can all be read and written through accessors, such as those with Svelte's runes. */
export function accessorNature(sample: Stranger): Nature | undefined {
  const fields = privateFieldsOf(sample).filter(({ isDerived }) => !isDerived);
  if (!fields.length || !fields.every(({ isSettable }) => isSettable)) return undefined;
  const accessors = fields.map(({ shownAs }) => shownAs!);
  return facadeNature({
    names: (value) => [...Object.keys(value).filter((name) => !isMethod(value, name)), ...accessors],
    read: propertyOf,
    // Only the constructor can make private fields. One that needs an argument mostly takes the fields.
    create: (value) => construct(value) ?? construct(value, value),
    write: assign,
    touch: (value, name, held) =>
      fields.some((field) => field.isShallow && field.shownAs === name) && renew(value, name, held),
  });
}

/** Classes that keep some fields out of `Object.keys`. One that leads to another instance is a link, and isn't followed. */
export function unlistedNature(sample: Stranger): Nature | undefined {
  const unlisted = unlistedFieldsOf(sample).flatMap(([name, { get }]) => (get ? [] : name));
  if (!unlisted.length || hidesState(sample)) return undefined;
  const isLink = (item: unknown): boolean =>
    isObject(item) && !isPlain(item) && !isPlatform(Object.getPrototypeOf(item));
  return facadeNature({
    names: (value) => [
      ...new Set([...Object.keys(value), ...unlisted.filter((name) => !isLink(value[name]))]),
    ],
    read: propertyOf,
    create(value) {
      const descriptors = Object.getOwnPropertyDescriptors(value);
      for (const descriptor of Object.values(descriptors))
        Object.assign(descriptor, { configurable: true }, 'value' in descriptor && { writable: true });
      return Object.create(Object.getPrototypeOf(value), descriptors) as object;
    },
    write: (result, name, item) => void Reflect.set(result, name, item),
  });
}

/** A signal that doesn't look inside its value learns of a change there only from a new value. */
function renew(owner: Stranger, name: string, held: unknown): void {
  if (!isObject(held) || held.__v_raw || (owner.peek ? owner.peek() : owner[name]) !== held) return;
  const Class = Object.getPrototypeOf(held)?.constructor;
  if (isLiteral(held)) owner[name] = { ...held };
  else if (Class === Array) owner[name] = (held as object as unknown[]).slice();
  else if (Class === Map || Class === Set) owner[name] = new Class(held);
}

function assign(result: Stranger, name: string, item: unknown): void {
  result[name] = item;
}

/** A new object of the class of `example`, if its constructor takes these arguments. */
function construct(example: object, ...all: unknown[]): Stranger | undefined {
  const made: unknown = attempt(() => Reflect.construct(example.constructor, all));
  return isAnother(made, example) ? made : undefined;
}

/** A function that the constructor makes, such as an arrow function in a field, is bound to its own object. */
function isMethod(value: Stranger, name: string): boolean {
  const item: unknown = value[name];
  return (
    typeof item === 'function' &&
    prototypesOf(value).some(({ constructor }) => `${constructor}`.includes(`${item}`))
  );
}

/** The nature of one sort of facade. */
export function facadeNature(facade: Facade): Nature {
  return {
    fields: facade,
    copy(value, form, depth, how, copies) {
      const result = facade.create(value);
      if (!result) return undefined;
      copies?.set(value, result);
      const names = facade.names(value);
      const source = Object.fromEntries(names.map((name) => [name, facade.read(value, name)]));
      const fields = copyFields({}, source, form, depth, how) as Fields;
      for (const name of new Set([...facade.names(result), ...names])) {
        if (fields[name] !== undefined || facade.read(result, name) !== undefined)
          facade.write(result, name, fields[name]);
      }
      return result;
    },
  };
}
