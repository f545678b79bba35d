// Finds, for each element of the new array, the old one with the same key. Equal keys are matched in order.
import type { Key } from '../patch/types.js';
import { keyOf } from '../schema/element-key.js';
import type { Middle } from './align.js';

/** Up to this many elements, searching a list is sooner done than filling a Map. */
const FEW = 16;

/** For each key, the positions in one array that have no match yet, and how many of those have since been taken. */
type Unmatched = Map<unknown, { positions: number[]; taken: number }>;

/** For each element in the middle of `b`, its index in `a`, or -1. */
export function matchKeys(middle: Middle, by: Key): number[] {
  const { a, b, start, aEnd, bEnd } = middle;
  if (aEnd - start > FEW) return matchSideBySide(middle, by);
  const keys: unknown[] = [];
  for (let x = start; x < aEnd; x++) keys.push(keyOf(a[x], by));
  const sources: number[] = [];
  for (let y = start; y < bEnd; y++) {
    const found = keys.length ? keys.indexOf(keyOf(b[y], by)) : -1;
    // NaN is no element's key.
    if (found >= 0) keys[found] = NaN;
    sources.push(found < 0 ? -1 : start + found);
  }
  return sources;
}

/** Walks the arrays side by side, so that only the elements that are out of step cost a lookup. */
function matchSideBySide({ a, b, start, aEnd, bEnd }: Middle, by: Key): number[] {
  const sources = new Array<number>(bEnd - start).fill(-1);
  const inA: Unmatched = new Map();
  const inB: Unmatched = new Map();
  for (let x = start, y = start, found; x < aEnd || y < bEnd;) {
    const aKey = x < aEnd ? keyOf(a[x], by) : NaN;
    const bKey = y < bEnd ? keyOf(b[y], by) : NaN;
    if (aKey === bKey) sources[y++ - start] = x++;
    else if ((found = take(inA, bKey)) >= 0) sources[y++ - start] = found;
    else if ((found = take(inB, aKey)) >= 0) sources[found - start] = x++;
    else {
      if (x < aEnd) leave(inA, aKey, x++);
      if (y < bEnd) leave(inB, bKey, y++);
    }
  }
  return sources;
}

function leave(unmatched: Unmatched, key: unknown, position: number): void {
  const queue = unmatched.get(key);
  if (queue) queue.positions.push(position);
  else unmatched.set(key, { positions: [position], taken: 0 });
}

/** The first unmatched position with a key, or -1. */
function take(unmatched: Unmatched, key: unknown): number {
  const queue = unmatched.get(key);
  return queue && queue.taken < queue.positions.length ? queue.positions[queue.taken++] : -1;
}
