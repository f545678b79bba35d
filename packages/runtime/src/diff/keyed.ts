import { copy } from '../walks/copy.js';
import type { Schema } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { keyOf } from '../schema/element-key.js';
import type { Middle } from './align.js';
import { createCounts, longestRise } from './order.js';
import { type DiffRoutine, nameFirstSegment, nest } from './steps.js';

/** Two arrays, and the stretch between the ends where their keys agree. */
interface KeyedMiddle extends Middle {
  by: string;
}

/** Diffs two arrays by the keys of their elements: removals, then the fewest moves and the additions, then edits. */
export function diffKeyed(
  a: unknown[],
  b: unknown[],
  ops: Operation[],
  at: string,
  by: string,
  diff: DiffRoutine,
  schema: Schema | undefined,
  depth: number,
): void {
  const first = ops.length;
  const middle = trim(a, b, by);
  const { start, aEnd, bEnd } = middle;
  const sources = start < aEnd || start < bEnd ? matchKeys(middle) : undefined;
  if (sources) reorder(middle, sources, ops, schema, depth);

  for (let y = 0; y < b.length; y++) {
    const x = y < start ? y : y < bEnd ? sources![y - start] : y - bEnd + aEnd;
    if (x < 0 || a[x] === b[y]) continue;
    const mark = ops.length;
    diff(a[x], b[y], ops, '', depth);
    if (ops.length === mark) continue;
    nest(ops, mark, `/${y}`);
    nameElement(ops, mark, b[y], by);
  }
  nest(ops, first, at);
}

function nameElement(ops: Operation[], start: number, element: unknown, by: string): void {
  const is = keyOf(element, by);
  if (is !== undefined) nameFirstSegment(ops, start, { at: 0, by, is });
}

function trim(a: unknown[], b: unknown[], by: string): KeyedMiddle {
  const agree = (x: number, y: number): boolean => a[x] === b[y] || keyOf(a[x], by) === keyOf(b[y], by);
  let start = 0;
  let aEnd = a.length;
  let bEnd = b.length;
  while (start < aEnd && start < bEnd && agree(start, start)) start++;
  while (start < aEnd && start < bEnd && agree(aEnd - 1, bEnd - 1)) {
    aEnd--;
    bEnd--;
  }
  return { a, b, by, start, aEnd, bEnd };
}

/** For each key, the positions in one array that have no match yet, and how many of those have since been taken. */
type Unmatched = Map<unknown, { positions: number[]; taken: number }>;

/**
 * For each element in the middle of `b`, its index in `a`, or -1. The arrays are walked side by side, so only the
 * elements that are out of step cost a lookup.
 */
function matchKeys({ a, b, by, start, aEnd, bEnd }: KeyedMiddle): Int32Array {
  const sources = new Int32Array(bEnd - start).fill(-1);
  const inA: Unmatched = new Map();
  const inB: Unmatched = new Map();
  for (let x = start, y = start, found; x < aEnd || y < bEnd;) {
    // NaN is no element's key.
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

function reorder(
  { a, b, by, start, aEnd }: KeyedMiddle,
  sources: Int32Array,
  ops: Operation[],
  schema: Schema | undefined,
  depth: number,
): void {
  const push = (operation: Operation, element: unknown): void =>
    nameElement(ops, ops.push(operation) - 1, element, by);

  // Slot 0 is the start of the middle, and each element of `a` has the next. A slot counts the elements in it.
  const slots = new Int32Array(aEnd - start + 1);
  for (const x of sources) if (x >= 0) slots[x - start + 1] = 1;
  for (let x = aEnd - 1; x >= start; x--) {
    if (!slots[x - start + 1]) push({ op: 'remove', path: `/${x}`, old: copy(schema, a[x], depth) }, a[x]);
  }

  const counts = createCounts(slots);
  const stays = longestRise(sources);
  let anchor = 0;
  sources.forEach((x, offset) => {
    const slot = x - start + 1;
    const element = b[start + offset];
    if (stays[offset]) {
      anchor = slot;
      return;
    }
    const from = x < 0 ? undefined : `/${start + counts.upTo(slot - 1)}`;
    if (from) counts.add(slot, -1);
    const path = `/${start + counts.upTo(anchor)}`;
    counts.add(anchor, 1);
    push(
      from ? { op: 'move', from, path } : { op: 'add', path, value: copy(schema, element, depth) },
      element,
    );
  });
}
