// A stray is a value whose type says nothing about it: one that belies its type, or is undeclared. These two know
// plain objects, arrays and dates, and take anything else, or a cycle, by identity, so that small bundles stay small.
import { MAX_DEPTH } from '../errors/limits.js';
import type { Fields } from '../patch/types.js';
import { tooDeep } from './depth.js';
import { isArray, isObject, isPlain, own } from './fields.js';

/** Compares two values that have no type to go by. It is also how primitives are compared, for `NaN`. */
export function sameStray(a: unknown, b: unknown, depth = 0): boolean {
  if (!isObject(a) || !isObject(b) || a === b || depth > MAX_DEPTH) return a === b || (a !== a && b !== b);
  if (a instanceof Date) return b instanceof Date && sameStray(+a, +b);
  if (!(isArray(a) ? isArray(b) && a.length === b.length : isPlain(a) && isPlain(b))) return false;
  for (const name in { ...a, ...b }) if (!sameStray(own(a, name), own(b, name), depth + 1)) return false;
  return true;
}

/** Copies a value that has no type to go by. */
export function copyStray(value: unknown): unknown {
  return isObject(value) ? copyStructure(value, 0) : value;
}

/** The same, with `other` for the objects that it doesn't know. */
export function copyStructure(
  value: unknown,
  depth: number,
  other?: (value: object, depth: number) => unknown,
): unknown {
  if (!isObject(value)) return value;
  if (value instanceof Date) return new Date(value);
  if (depth > MAX_DEPTH) throw tooDeep();
  if (!Array.isArray(value) && !isPlain(value)) return other?.(value, depth + 1) ?? value;
  const copy = (Array.isArray(value) ? value.slice() : { ...value }) as Fields;
  for (const name of Object.keys(copy)) copy[name] = copyStructure(copy[name], depth + 1, other);
  return copy;
}
