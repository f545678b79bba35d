import type { Operation, SegmentKey } from '../types.js';

/** Whether a segment could be an array's index. It could as well be a record's key. */
export function looksLikeIndex(segment: string): boolean {
  return /^(0|[1-9]\d*)$/.test(segment);
}

/** Whether `path` lies strictly below `ancestor`. */
export function isBelow(path: string, ancestor: string): boolean {
  return path.startsWith(`${ancestor}/`);
}

/** Whether an operation changes anything: all but `test` and `log` do. */
export function writes({ op }: Operation): boolean {
  return op !== 'test' && op !== 'log';
}

/** Whether an operation reads a value at `from`. */
export function hasSource({ op }: Operation): boolean {
  return op === 'move' || op === 'copy';
}

/** What an operation says about the segment at one position of its path. */
export function keyAt(keys: SegmentKey[] | undefined, position: number): SegmentKey | undefined {
  return keys?.find(({ at }) => at === position);
}

/** Leaves out the members that hold `undefined`, so that the result is the same after a trip through JSON. */
export function defined<T extends object>(members: T): T {
  const result: Partial<T> = {};
  for (const name in members) if (members[name] !== undefined) result[name] = members[name];
  return result as T;
}
