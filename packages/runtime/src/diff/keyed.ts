import type { Schema } from '../schema/schema.js';
import type { Fields, Key, Operation } from '../patch/types.js';
import { keyOf } from '../schema/element-key.js';
import type { Middle } from './align.js';
import { matchKeys } from './match-keys.js';
import { addCount, countUpTo, isRising, longestRise, toCounts, zeros } from './order.js';
import { copyPart, type DiffRoutine, nameFirstSegment, nest, type QuickCopy } from './steps.js';

/** Diffs two arrays by the keys of their elements: removals, then the fewest moves and the additions, then edits. */
export function diffKeyed(
  a: unknown[],
  b: unknown[],
  ops: Operation[],
  at: string,
  by: Key,
  diff: DiffRoutine,
  schema: Schema | undefined,
  depth: number,
  quick?: QuickCopy,
): void {
  let start = 0;
  let aEnd = a.length;
  let bEnd = b.length;
  while (start < aEnd && start < bEnd && haveOneKey(a[start], b[start], by)) start++;
  while (start < aEnd && start < bEnd && haveOneKey(a[aEnd - 1], b[bEnd - 1], by)) {
    aEnd--;
    bEnd--;
  }

  const first = ops.length;
  const isInStep = start === aEnd && start === bEnd;
  const sources = isInStep ? undefined : reorder({ a, b, start, aEnd, bEnd }, ops, by, schema, depth, quick);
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

function haveOneKey(a: unknown, b: unknown, by: Key): boolean {
  if (a === b || (typeof by === 'string' && (a as Fields)?.[by] === (b as Fields)?.[by])) return true;
  return keyOf(a, by) === keyOf(b, by);
}

function nameElement(ops: Operation[], start: number, element: unknown, by: Key): void {
  const is = keyOf(element, by);
  // A patch shares nothing mutable with a schema.
  if (is !== undefined)
    nameFirstSegment(ops, start, { at: 0, by: typeof by === 'string' ? by : [...by], is });
}

/** Removes, moves and adds the elements of the middle. It gives the old index of each new one there, or -1. */
function reorder(
  middle: Middle,
  ops: Operation[],
  by: Key,
  schema: Schema | undefined,
  depth: number,
  quick: QuickCopy | undefined,
): number[] {
  const { a, b, start, aEnd } = middle;
  const sources = matchKeys(middle, by);
  // Slot 0 is the start of the middle, and each element of `a` has the next. A slot counts the elements in it.
  const slots = zeros(aEnd - start + 1);
  for (const x of sources) if (x >= 0) slots[x - start + 1] = 1;
  for (let x = aEnd - 1; x >= start; x--) {
    if (slots[x - start + 1]) continue;
    ops.push({ op: 'remove', path: `/${x}`, old: copyPart(a[x], schema, depth, quick) });
    nameElement(ops, ops.length - 1, a[x], by);
  }

  // Where nothing moves, each addition goes straight to its final index.
  const counts = isRising(sources) ? undefined : toCounts(slots);
  const stays = counts && longestRise(sources);
  for (let offset = 0, anchor = 0; offset < sources.length; offset++) {
    const isNew = sources[offset] < 0;
    const slot = sources[offset] - start + 1;
    if (stays ? stays[offset] : !isNew) {
      anchor = slot;
      continue;
    }
    const element = b[start + offset];
    const from = isNew ? undefined : `/${start + countUpTo(counts!, slot - 1)}`;
    if (from) addCount(counts!, slot, -1);
    const path = `/${start + (counts ? countUpTo(counts, anchor) : offset)}`;
    if (counts) addCount(counts, anchor, 1);
    ops.push(
      from ? { op: 'move', from, path } : { op: 'add', path, value: copyPart(element, schema, depth, quick) },
    );
    nameElement(ops, ops.length - 1, element, by);
  }
  return sources;
}
