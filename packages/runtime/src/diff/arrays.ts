import type { EqualRoutine } from '../walks/same.js';
import type { Schema } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { align, type Middle } from './align.js';
import { copyPart, type DiffRoutine, nest, type QuickCopy, replaceValue } from './steps.js';

/** What becomes of two elements that face each other: the one is edited into the other, or is replaced by it. */
export type Fate = 'edit' | 'replace';

/** Elements that stand for each other: a run of equal ones, or one pair with its fate. */
export type Match = [aStart: number, bStart: number, length: number, fate?: Fate];

/** Tells which objects of two arrays are the same row. An array of primitives needs none, and doesn't pay for it. */
export interface Rows {
  /** The matches, in order. The last is empty, and stands at the ends. What lies between them is removed or added. */
  match(middle: Middle, equal: EqualRoutine, schema: Schema | undefined, depth: number): Match[];
  /** The fate of the only two elements that differ, given how many operations an edit takes. Nothing parts them. */
  judge(a: unknown, b: unknown, cost: number, schema: Schema | undefined, depth: number): Fate | undefined;
}

/**
 * Diffs two arrays whose elements have no key. Without `rows`, the elements between the runs that they have in common
 * are paired in order. Every index is final once its operation has run.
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
  rows?: Rows,
  quick?: QuickCopy,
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
  let matches: Match[] | undefined;
  if (spared && aEnd - start < 2) {
    if (a[start] !== b[start]) diff(a[start], b[start], ops, '', depth);
    if (ops.length === first) return;
    const fate = rows ? rows.judge(a[start], b[start], ops.length - first, schema, depth) : 'edit';
    if (fate === 'edit') nest(ops, first, `/${start}`);
    else {
      ops.length = first;
      matches = [fate ? [start, start, 1, fate] : [aEnd, bEnd, 0]];
    }
  } else if (start === aEnd || start === bEnd) matches = [[aEnd, bEnd, 0]];
  else {
    const middle = { a, b, start, aEnd, bEnd };
    matches = rows ? rows.match(middle, equal, schema, depth) : align(middle, equal, depth);
  }

  let x = start;
  let y = start;
  for (let index = 0; matches && index < matches.length; index++) {
    const match = matches[index];
    for (; !rows && x < match[0] && y < match[1]; x++, y++) diffPair(a[x], b[y], ops, y, diff, depth);
    for (; x < match[0]; x++)
      ops.push({ op: 'remove', path: `/${y}`, old: copyPart(a[x], schema, depth, quick) });
    for (; y < match[1]; y++)
      ops.push({ op: 'add', path: `/${y}`, value: copyPart(b[y], schema, depth, quick) });
    if (match[3] === 'edit') diffPair(a[x], b[y], ops, y, diff, depth);
    else if (match[3]) {
      replaceValue(ops, '', a[x], b[y], schema, depth, quick);
      nest(ops, ops.length - 1, `/${y}`);
    }
    x += match[2];
    y += match[2];
  }
  nest(ops, first, at);
}

function diffPair(
  a: unknown,
  b: unknown,
  ops: Operation[],
  index: number,
  diff: DiffRoutine,
  depth: number,
): void {
  const start = ops.length;
  if (a !== b) diff(a, b, ops, '', depth);
  if (ops.length > start) nest(ops, start, `/${index}`);
}
