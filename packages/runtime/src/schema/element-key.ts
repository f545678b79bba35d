import { parsePointer } from '../patch/pointer.js';
import type { Key } from '../patch/types.js';
import { atomOf } from '../values/atom.js';
import { isObject } from '../values/fields.js';
import { propertyOf } from '../values/properties.js';

/** The primitive that identifies an element of a keyed array, or `undefined` where it has no usable key. */
export function keyOf(element: unknown, by: Key): unknown {
  if (typeof by === 'string') return usable(partOf(element, by));
  const parts = keyPaths(by).map((path) => usable(path.reduce(partOf, element)));
  if (parts.length < 2) return parts[0];
  return parts.some((part) => part !== undefined) ? `[${parts.map(spell)}]` : undefined;
}

/** For each part of a key, the names that lead to it from the element. */
export function keyPaths(by: Key): string[][] {
  return typeof by === 'string' ? [[by]] : by.map((part) => (part[0] === '/' ? parsePointer(part) : [part]));
}

/** Whether two keys are made of the same parts. */
export function sameKey(a: Key | undefined, b: Key | undefined): boolean {
  return a === b || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));
}

/** Whether a value from outside is a key. */
export function isKey(by: unknown): by is Key {
  const isBadPart = (part: unknown): boolean => typeof part !== 'string' || /^\/.*~(?![01])/s.test(part);
  return typeof by === 'string' || (Array.isArray(by) && by.length > 0 && by.findIndex(isBadPart) < 0);
}

function partOf(value: unknown, name: string): unknown {
  return isObject(value) ? propertyOf(value, name) : undefined;
}

function usable(key: unknown): unknown {
  if (typeof key === 'string') return key;
  const atom = atomOf(key);
  return Object(atom) === atom || atom !== atom || typeof atom === 'symbol' ? undefined : atom;
}

function spell(part: unknown): string | undefined {
  return typeof part === 'bigint' ? `${part}n` : typeof part === 'string' ? JSON.stringify(part) : `${part}`;
}
