import { copy } from '../walks/copy.js';
import type { EqualRoutine } from '../walks/same.js';
import type { Schema } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { align } from './align.js';
import { type DiffRoutine, nest } from './steps.js';

/**
 * Diffs two arrays whose elements have no key. Between the runs that they have in common, elements are paired in
 * order and diffed, and those left over are removed or added. Every index is final once its operation has run.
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
  let start = 0;
  let aEnd = a.length;
  let bEnd = b.length;
  // A last pair is diffed in any case, and comparing it first would walk it twice.
  const spared = +(aEnd === bEnd);
  while (start + spared < aEnd && start < bEnd && (a[start] === b[start] || equal(a[start], b[start], depth)))
    start++;
  while (
    start + spared < aEnd &&
    start < bEnd &&
    (a[aEnd - 1] === b[bEnd - 1] || equal(a[aEnd - 1], b[bEnd - 1], depth))
  ) {
    aEnd--;
    bEnd--;
  }

  const first = ops.length;
  if (spared && aEnd - start < 2) {
    if (a[start] !== b[start]) diff(a[start], b[start], ops, '', depth);
    if (ops.length > first) nest(ops, first, `/${start}`);
    return nest(ops, first, at);
  }
  const runs = align(a, b, start, aEnd, bEnd, equal, depth);
  let x = start;
  let y = start;
  for (let run = 0; run < runs.length; run++) {
    for (; x < runs[run][0] && y < runs[run][1]; x++, y++) {
      const mark = ops.length;
      if (a[x] !== b[y]) diff(a[x], b[y], ops, '', depth);
      if (ops.length > mark) nest(ops, mark, `/${y}`);
    }
    for (; x < runs[run][0]; x++) ops.push({ op: 'remove', path: `/${y}`, old: copy(schema, a[x], depth) });
    for (; y < runs[run][1]; y++) ops.push({ op: 'add', path: `/${y}`, value: copy(schema, b[y], depth) });
    x += runs[run][2];
    y += runs[run][2];
  }
  nest(ops, first, at);
}
