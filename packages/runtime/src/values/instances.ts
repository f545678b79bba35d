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
