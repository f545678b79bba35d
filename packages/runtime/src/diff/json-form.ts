// An object with `toJSON` may hide fields. Operations that go through those say so, and `toJSONPatch` refuses them.
import { unescapeSegment } from '../patch/pointer.js';
import type { Fields, Operation, SegmentKey } from '../patch/types.js';

/**
 * Marks the operations from `start` on, which lie in an object at `at`, unless the object's two JSON forms differ in
 * just those fields and show them as they are. Without the objects, it always marks them.
 */
export function markUnshown(
  ops: Operation[],
  start: number,
  at: string,
  a?: Fields,
  b?: Fields,
  read = (object: Fields, name: string): unknown => object[name],
): void {
  const inside = ops.slice(start).filter(({ path }) => path !== at);
  const names = inside.map(({ path }) => unescapeSegment(path.split('/')[at ? 2 : 1]));
  try {
    const [first, second] = [a!, b!].map((object) =>
      typeof object.toJSON === 'function' ? object.toJSON() : { ...object },
    );
    const isShown = (name: string, index: number): boolean =>
      (index >= names.length && sameJSON(first[name], second[name])) ||
      (sameJSON(first[name], read(a!, name)) && sameJSON(second[name], read(b!, name)));
    if ([...names, ...Object.keys({ ...first, ...second })].every(isShown)) return;
  } catch {
    // There are no objects, or they can't be written as JSON.
  }
  inside.forEach((operation, index) => {
    const key: SegmentKey = { at: at ? 1 : 0, is: names[index] };
    if (key.is === '-') key.hidden = true;
    operation.keys = [key, ...(operation.keys ?? []).filter((other) => other.at !== key.at)];
  });
}

function sameJSON(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
