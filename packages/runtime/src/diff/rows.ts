import type { EqualRoutine } from '../walks/same.js';
import type { Schema } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import type { Middle } from './align.js';
import { commonEnd, commonStart, diffAt } from './arrays.js';
import { copyPart, type DiffRoutine, nest, type QuickCopy } from './steps.js';

/** What becomes of two elements that face each other: the one is edited into the other, or is replaced by it. */
export type Fate = 'edit' | 'replace';

/** Elements that stand for each other: a run of equal ones, or one pair with its fate. */
export type Match = [aStart: number, bStart: number, length: number, fate?: Fate];

/** Tells which objects of two arrays are the same row. */
export interface Rows {
  /** The matches, in order. The last is empty, and stands at the ends. What lies between them is removed or added. */
  match(middle: Middle, equal: EqualRoutine, schema: Schema | undefined, depth: number): Match[];
  /** The fate of the only two elements that differ, given how many operations an edit takes. Nothing parts them. */
  judge(a: unknown, b: unknown, cost: number, schema: Schema | undefined, depth: number): Fate | undefined;
}

/** The middle of two arrays, and the arguments of `diffRows`. */
interface Job extends Middle {
  ops: Operation[];
  equal: EqualRoutine;
  diff: DiffRoutine;
  schema: Schema | undefined;
  depth: number;
  rows: Rows;
  quick: QuickCopy | undefined;
}

/** Diffs two arrays that may hold objects, and have no key. Every index is final once its operation has run. */
export function diffRows(
  a: unknown[],
  b: unknown[],
  ops: Operation[],
  at: string,
  equal: EqualRoutine,
  diff: DiffRoutine,
  schema: Schema | undefined,
  depth: number,
  rows: Rows,
  quick?: QuickCopy,
): void {
  const start = commonStart(a, b, equal, depth);
  const aEnd = a.length - commonEnd(a, b, start, equal, depth);
  const bEnd = aEnd - a.length + b.length;
  const first = ops.length;
  const isOnePair = aEnd === bEnd && aEnd - start < 2;
  let fate: Fate | undefined;
  if (isOnePair) {
    if (a[start] !== b[start]) diff(a[start], b[start], ops, '', depth);
    if (ops.length === first) return;
    fate = rows.judge(a[start], b[start], ops.length - first, schema, depth);
    if (fate === 'edit') nest(ops, first, `/${start}`);
    else ops.length = first;
  }
  // This frame is on the stack once for every level of nesting, so the rest of the work has its own.
  if (fate !== 'edit')
    diffMiddle(
      { a, b, start, aEnd, bEnd, ops, equal, diff, schema, depth, rows, quick },
      isOnePair ? fate : 'match',
    );
  nest(ops, first, at);
}

/** Replaces the middle, matches its elements or, without a `plan`, removes and adds it. */
function diffMiddle(job: Job, plan: 'replace' | 'match' | undefined): void {
  const matches = matchesOf(job, plan);
  for (let index = 0, x = job.start, y = x; index < matches.length; index++) {
    const match = matches[index];
    for (; x < match[0]; x++) job.ops.push({ op: 'remove', path: `/${y}`, old: copyOf(job, job.a[x]) });
    for (; y < match[1]; y++) job.ops.push({ op: 'add', path: `/${y}`, value: copyOf(job, job.b[y]) });
    if (match[3] === 'edit') diffAt(y, job.a[x], job.b[y], job.ops, job.diff, job.depth);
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
  const { start, aEnd, bEnd } = job;
  if (plan === 'replace') return [[start, start, 1, plan]];
  if (!plan || start === aEnd || start === bEnd) return [[aEnd, bEnd, 0]];
  return job.rows.match(job, job.equal, job.schema, job.depth);
}

function copyOf({ schema, depth, quick }: Job, element: unknown): unknown {
  return copyPart(element, schema, depth, quick);
}
