// Two quick looks at rows that face each other. They settle the usual cases, so that traits need not be read.
import type { Fields } from '../patch/types.js';
import { isObject } from '../values/fields.js';
import { isIdName, SAMPLE } from './likeness.js';

/** Whether no id has changed at the top level, and most of the strings and numbers there are as they were. */
export function keepsMost(a: Fields, b: Fields): boolean {
  if (Array.isArray(a) || ArrayBuffer.isView(a)) return false;
  let kept = 0;
  let changed = 0;
  for (const name of Object.keys(a)) {
    const value = a[name];
    if (typeof value !== 'string' && typeof value !== 'number') continue;
    if (value === b[name]) kept++;
    else if (isIdName(name)) return false;
    else changed++;
  }
  return kept > 0 && kept >= changed;
}

/** Whether at most one of the values nearest the top has changed, and that is no id. */
export function keepsAllButOne(a: Fields, b: Fields): boolean {
  const queue = [a, b];
  let hasChanged = false;
  for (let next = 0, room = SAMPLE / 3; next < queue.length && (room > 0 || !next); next += 2) {
    const before = queue[next];
    const after = queue[next + 1];
    const names = Array.isArray(before) || ArrayBuffer.isView(before) ? undefined : Object.keys(before);
    const count = Math.min(
      names ? names.length : (before.length as number),
      names && !next ? Infinity : SAMPLE,
    );
    room -= count;
    for (let position = 0; position < count; position++) {
      const old = names ? before[names[position]] : before[position];
      const value = names ? after[names[position]] : after[position];
      if (old === value) continue;
      const isInside = isObject(old) && isObject(value) && (old.constructor === Object || Array.isArray(old));
      if (isInside) queue.push(old, value);
      else if (hasChanged || (names && isIdName(names[position]))) return false;
      else hasChanged = true;
    }
  }
  return true;
}
