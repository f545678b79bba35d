// What compiled routines do with objects that aren't literals.
import { cloneSymbol, hasHooks, type Hooked } from './hooks.js';
import type { Fields } from '../patch/types.js';
import { isRecord } from './fields.js';

/** Whether two values are instances of one class that has neither hooks nor a JSON form of its own, so that their fields tell all. */
export function areAlike(a: unknown, b: unknown): a is Fields {
  return (
    isRecord(a) &&
    isRecord(b) &&
    Object.getPrototypeOf(a) === Object.getPrototypeOf(b) &&
    !hasHooks(a as object) &&
    typeof a.toJSON !== 'function'
  );
}

/** The shortest way to find a setter, which matters in the bundle of a `clone`. */
interface Legacy {
  __lookupSetter__?(name: string): unknown;
}

/** For each class that has been met, whether it has private members, written with `#`, lowered, or in a WeakMap. */
const closedClasses = /* @__PURE__ */ new WeakMap<object, boolean>();

function isClosed(Class: object): boolean {
  if (typeof Class !== 'function') return false;
  return (
    closedClasses.get(Class) ??
    closedClasses
      .set(Class, /this\.#|get\(this[,)]/i.test(`${Class}`) || isClosed(Object.getPrototypeOf(Class)))
      .get(Class)!
  );
}

/**
 * What to copy for an instance whose type declares `names` and knows nothing of its class. That is the instance, unless
 * it keeps them behind setters or has private members: then it is a plain object with just those properties.
 */
export function readable(instance: Fields & Legacy & Hooked, names: string[]): Fields {
  // A nested path of a Mongoose document has accessors of its own, and is known by the `$__` that all documents have.
  const isFacade =
    isClosed(instance.constructor) ||
    names.some(
      (name) => (instance.$__ || !Object.hasOwn(instance, name)) && instance.__lookupSetter__?.(name),
    );
  if (!isFacade || instance[cloneSymbol]) return instance;
  const plain: Fields = {};
  for (const name of names) plain[name] = instance[name];
  return plain;
}

/** Finishes a clone of something other than a literal, which spreading has stripped of its class. */
export function asInstance(copy: object, source: object): object {
  // A built-in object keeps its contents where a spread doesn't find them.
  const isBuiltin = !/ Object/.test({}.toString.call(source)) && !Object.keys(source).length;
  return (
    (source as Hooked)[cloneSymbol]?.() ??
    (isBuiltin ? source : (Object.setPrototypeOf(copy, Object.getPrototypeOf(source)) as object))
  );
}

/** What a clone holds for a value that isn't the object or array declared. JSON often has `[]` for an empty object. */
export function cloneMisfit(value: unknown): unknown {
  return Array.isArray(value) ? value.slice() : value;
}

/** Whether an instance has some of `methods` from a class with private members, so that they would work on no copy. */
export function needsItsClass(instance: Fields & Hooked, methods: string[]): boolean {
  const isInherited = (name: string): boolean =>
    !Object.hasOwn(instance, name) && typeof instance[name] === 'function';
  return !instance[cloneSymbol] && isClosed(instance.constructor) && methods.some(isInherited);
}
