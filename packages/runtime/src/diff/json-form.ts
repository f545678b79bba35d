// An object with `toJSON` may hide fields. Operations that go through those say so, and `toJSONPatch` refuses them.
import { unescapeSegment } from '../patch/pointer.js';
import type { Fields, Operation, SegmentKey } from '../patch/types.js';
import { isRecord, own } from '../values/fields.js';

type Reader = (object: Fields, name: string) => unknown;

/** Marks the operations from `start` on, which lie in an object at `at`, unless its JSON form shows just those changes. */
export function markUnshown(
  ops: Operation[],
  start: number,
  at: string,
  a: Fields,
  b: Fields,
  read: Reader = (object, name) => object[name],
): void {
  const names = new Set(ops.slice(start).map(({ path }) => nameAfter(at, path)));
  if (names.size && !jsonShows(a, b, [...names], read)) markFields(ops, start, at);
}

/** Marks the operations from `start` on as going through a field of the object at `at`. */
export function markFields(ops: Operation[], start: number, at: string): void {
  for (const operation of ops.slice(start)) {
    if (operation.path === at) continue;
    const is = nameAfter(at, operation.path);
    const key: SegmentKey = { at: at ? 1 : 0, is, ...(is === '-' && { hidden: true }) };
    operation.keys = [key, ...(operation.keys ?? []).filter((other) => other.at !== key.at)];
  }
}

function nameAfter(at: string, path: string): string {
  return unescapeSegment(path.slice(at.length).split('/')[1]);
}

/**
 * Whether the JSON forms of two objects differ in just the fields called `changed`, and show those as they are. Only then
 * do operations on the fields apply to the forms too.
 */
function jsonShows(a: Fields, b: Fields, changed: string[], read: Reader): boolean {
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
