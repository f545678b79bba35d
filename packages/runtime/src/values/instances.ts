// What compiled routines do with objects that aren't literals.
import { cloneSymbol, hasHooks, type Hooked } from '../hooks.js';
import type { Fields } from '../types.js';
import { isRecord } from './fields.js';

/** Whether two values are instances of one class that has no hooks, so that their fields tell all. */
export function areAlike(a: unknown, b: unknown): a is Fields {
  return (
    isRecord(a) &&
    isRecord(b) &&
    Object.getPrototypeOf(a) === Object.getPrototypeOf(b) &&
    !hasHooks(a as object)
  );
}

/** Finishes a clone that was made by spreading `source`, which loses its class. */
export function asInstance(copy: object, source: object): object {
  const prototype = Object.getPrototypeOf(source) as object | null;
  return prototype === Object.prototype ? copy : restoreClass(copy, source, prototype);
}

function restoreClass(copy: object, source: object, prototype: object | null): object {
  // A built-in object keeps its contents where a spread doesn't find them.
  const isBuiltin =
    prototype && {}.toString.call(source) !== '[object Object]' && !Object.keys(source).length;
  return (
    (source as Hooked)[cloneSymbol]?.() ??
    (isBuiltin ? source : (Object.setPrototypeOf(copy, prototype) as object))
  );
}
