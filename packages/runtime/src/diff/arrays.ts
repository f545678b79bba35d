import { copy } from '../walks/copy.js';
import type { EqualRoutine } from '../walks/same.js';
import type { Schema } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { align } from './align.js';
import { type DiffRoutine, nest } from './steps.js';

/**
 * Diffs two arrays of primitives. Between the runs that they have in common, elements are paired in order and diffed,
 * and those left over are removed or added. Every index is final once its operation has run.
 */
export function diffArrays(
  a: unknown[],
  b: unknown[],
  ops: Operation[],
  at: string,
  equal: EqualRoutine,
  diff: DiffRoutine,
  schema: Schema | undefined,
  depth: number,
): void {
  const start = commonStart(a, b, equal, depth);
  const tail = commonEnd(a, b, start, equal, depth);
  const aEnd = a.length - tail;
  const bEnd = b.length - tail;
  const first = ops.length;
  const isShort = aEnd + bEnd - 2 * start < 3;
  const runs = isShort ? [[aEnd, bEnd, 0]] : align({ a, b, start, aEnd, bEnd }, equal, depth);
  for (let index = 0, x = start, y = start; index < runs.length; index++) {
    const run = runs[index];
    for (; x < run[0] && y < run[1]; x++, y++) diffAt(y, a[x], b[y], ops, diff, depth);
    for (; x < run[0]; x++) ops.push({ op: 'remove', path: `/${y}`, old: copy(schema, a[x], depth) });
    for (; y < run[1]; y++) ops.push({ op: 'add', path: `/${y}`, value: copy(schema, b[y], depth) });
    x += run[2];
    y += run[2];
  }
  nest(ops, first, at);
}

/** Diffs two elements, of which the new one stands at `index`. */
export function diffAt(
  index: number,
  a: unknown,
  b: unknown,
  ops: Operation[],
  diff: DiffRoutine,
  depth: number,
): void {
  const start = ops.length;
  if (a !== b) diff(a, b, ops, '', depth);
  if (ops.length > start) nest(ops, start, `/${index}`);
}

/** How many elements two arrays start with alike. A last pair is left to be diffed, or it would be walked twice. */
export function commonStart(a: unknown[], b: unknown[], equal: EqualRoutine, depth: number): number {
  const limit = limitOf(a, b);
  let count = 0;
  while (count < limit && (a[count] === b[count] || equal(a[count], b[count], depth))) count++;
  return count;
}

/** How many elements after the first `start` they end with alike. */
export function commonEnd(
  a: unknown[],
  b: unknown[],
  start: number,
  equal: EqualRoutine,
  depth: number,
): number {
  const limit = limitOf(a, b) - start;
  let count = 0;
  for (; count < limit; count++) {
    const before = a[a.length - 1 - count];
    const after = b[b.length - 1 - count];
    if (before !== after && !equal(before, after, depth)) break;
  }
  return count;
}

function limitOf(a: unknown[], b: unknown[]): number {
  return a.length === b.length ? a.length - 1 : Math.min(a.length, b.length);
}
