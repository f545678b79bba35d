import type { EqualRoutine } from '../walks/same.js';
import type { Schema } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { align, type Middle } from './align.js';
import { copyPart, type DiffRoutine, nest, type QuickCopy } from './steps.js';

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
  let fate: Fate | undefined;
  const isOnePair = spared && aEnd - start < 2;
  if (isOnePair) {
    if (a[start] !== b[start]) diff(a[start], b[start], ops, '', depth);
    if (ops.length === first) return;
    fate = rows ? rows.judge(a[start], b[start], ops.length - first, schema, depth) : 'edit';
    if (fate === 'edit') nest(ops, first, `/${start}`);
    else ops.length = first;
  }
  // This frame is on the stack once for every level of nesting, so the rest of the work has its own.
  if (fate !== 'edit') {
    const middle = { a, b, start, aEnd, bEnd, ops, equal, diff, schema, depth, rows, quick };
    diffMiddle(middle, isOnePair ? fate : 'match');
  }
  nest(ops, first, at);
}

/** The middle of two arrays, and the arguments of `diffArrays`. */
interface Job extends Middle {
  ops: Operation[];
  equal: EqualRoutine;
  diff: DiffRoutine;
  schema: Schema | undefined;
  depth: number;
  rows: Rows | undefined;
  quick: QuickCopy | undefined;
}

/** Replaces the middle, matches its elements or, without a `plan`, removes and adds it. */
function diffMiddle(job: Job, plan: 'replace' | 'match' | undefined): void {
  const matches = matchesOf(job, plan);
  let x = job.start;
  let y = x;
  for (let index = 0; index < matches.length; index++) {
    const match = matches[index];
    for (; !job.rows && x < match[0] && y < match[1]; x++, y++) edit(job, x, y);
    for (; x < match[0]; x++) job.ops.push({ op: 'remove', path: `/${y}`, old: copyOf(job, job.a[x]) });
    for (; y < match[1]; y++) job.ops.push({ op: 'add', path: `/${y}`, value: copyOf(job, job.b[y]) });
    if (match[3] === 'edit') edit(job, x, y);
    else if (match[3])
      job.ops.push({
        op: 'replace',
        path: `/${y}`,
        value: copyOf(job, job.b[y]),
        old: copyOf(job, job.a[x]),
      });
    x += match[2];
    y += match[2];
  }
}

function matchesOf(job: Job, plan: 'replace' | 'match' | undefined): Match[] {
  const { start, aEnd, bEnd, equal, depth, rows } = job;
  if (plan === 'replace') return [[start, start, 1, plan]];
  if (!plan || start === aEnd || start === bEnd) return [[aEnd, bEnd, 0]];
  return rows ? rows.match(job, equal, job.schema, depth) : align(job, equal, depth);
}

function copyOf({ schema, depth, quick }: Job, element: unknown): unknown {
  return copyPart(element, schema, depth, quick);
}

function edit(job: Job, x: number, y: number): void {
  const start = job.ops.length;
  if (job.a[x] !== job.b[y]) job.diff(job.a[x], job.b[y], job.ops, '', job.depth);
  if (job.ops.length > start) nest(job.ops, start, `/${y}`);
}
