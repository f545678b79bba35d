import type { Fields } from '../patch/types.js';
import { isRecord, own } from '../values/fields.js';

/**
 * Whether the JSON forms of two objects differ in just the fields called `changed`, and show those as they are. Only then
 * do operations on the fields apply to the forms too.
 */
export function jsonShows(
  a: Fields,
  b: Fields,
  changed: string[],
  read: (object: Fields, name: string) => unknown,
): boolean {
  try {
    const [first, second] = [a, b].map((object) =>
      typeof object.toJSON === 'function' ? object.toJSON() : { ...object },
    );
    const isShown = (name: string): boolean =>
      sameJSON(own(first, name), read(a, name)) && sameJSON(own(second, name), read(b, name));
    const staysPut = (name: string): boolean =>
      isShown(name) || sameJSON(own(first, name), own(second, name));
    return (
      isRecord(first) &&
      isRecord(second) &&
      changed.every(isShown) &&
      Object.keys({ ...first, ...second }).every(staysPut)
    );
  } catch {
    // An object that can't be written as JSON can still be diffed.
    return false;
  }
}

function sameJSON(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
