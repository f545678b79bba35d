import type { Fields } from '../patch/types.js';
import { hasOwn, own } from './fields.js';
import { sameStray } from './stray.js';
import { WIDE } from './wide.js';

/** A list to use again. It is taken while in use, since a getter may start another comparison. */
let spare: unknown[] | undefined;

/**
 * Compares two records of primitives. V8 reads the object of a `for…in` without a lookup, so the names and values of
 * `a` are listed first, and `b` is held against the list. Only an entry that is out of order costs a lookup.
 */
export function sameRecords(a: Fields, b: Fields): boolean {
  const entries = spare ?? [];
  spare = undefined;
  let end = 0;
  for (const name in a) {
    const value = hasOwn(a, name) ? a[name] : undefined;
    if (value === undefined) continue;
    entries[end++] = name;
    entries[end++] = value;
  }
  let position = 0;
  for (const name in b) {
    const value = hasOwn(b, name) ? b[name] : undefined;
    if (value === undefined) continue;
    const other = entries[position] === name ? entries[position + 1] : own(a, name);
    position += 2;
    if (value === other || sameStray(other, value)) continue;
    position = -1;
    break;
  }
  if (end < WIDE) spare = entries;
  return position === end;
}
