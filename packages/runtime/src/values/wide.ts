import type { Fields } from '../patch/types.js';

/** From this many names on, V8 keeps an object as a hash table, which a loop copies several times as fast as a spread. */
export const WIDE = 128;

/** Copies a wide record, with `copyEntry` for its values. It gives `undefined` where a spread does better. */
export function copyWide(
  record: object,
  copyEntry?: (value: unknown, depth?: number) => unknown,
  depth?: number,
): Fields | undefined {
  const names = Object.keys(record);
  // Integer names come first, and a spread copies those in one go.
  if (names.length < WIDE || +names[0] >= 0 || record.constructor !== Object) return undefined;
  if (Object.getOwnPropertySymbols(record).length) return undefined;
  // Without a prototype, no name can reach a setter.
  const copy = Object.create(null) as Fields;
  for (const name of names) {
    const value = (record as Fields)[name];
    copy[name] = copyEntry ? copyEntry(value, depth) : value;
  }
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(record)) as Fields;
}
