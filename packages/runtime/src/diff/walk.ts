import { diffRows, type Rows } from './rows.js';
import { settleCycles } from './cycles.js';
import { guardedRows } from './guarded-rows.js';
import { markUnshown } from './json-form.js';
import { diffKeyed } from './keyed.js';
import { plainRows } from './pairing.js';
import { type DiffRoutine, nest, nestUnder, replaceValue } from './steps.js';
import { hasHooks, hookedOperations } from '../values/hooks.js';
import { childOf, type Form, formOf, type Schema } from '../schema/schema.js';
import type { Fields, Operation, Patch } from '../patch/types.js';
import { endWalk, GRAPH, SHALLOW, watch } from '../values/depth.js';
import { addPair, graph, retryAsGraph } from '../values/graph.js';
import { copy } from '../walks/copy.js';
import { areOpen, fieldOf, hasOwnJSON, namesOf, same, sameExtras } from '../walks/same.js';

/** The operations of a diff under way. They reach every array, so they also carry a special way of pairing rows. */
export interface Operations extends Array<Operation> {
  adaptRows?: (rows: Rows) => Rows;
}

/** Diffs two whole values, cycles included. `routine` is tried first, if there is one. */
export function diffWith<T>(schema: Schema, a: T, b: T, routine?: DiffRoutine): Patch<T> {
  try {
    const ops: Operation[] = [];
    if (!routine) diffBy(schema, a, b, ops, '', 0);
    else if (a !== b) routine(a, b, ops, '', 0);
    return { ops };
  } catch (error) {
    return retryAsGraph(error, (depth) => {
      const ops: Operation[] = [];
      diffBy(schema, a, b, ops, '', depth);
      return settleCycles(schema, a, b, ops);
    });
  } finally {
    endWalk();
  }
}

/** Appends the operations that turn `a` into `b`, as far as a schema sees them. */
export function diffBy(
  schema: Schema | undefined,
  a: unknown,
  b: unknown,
  ops: Operation[],
  at: string,
  depth = 0,
): void {
  if (a === b || schema?.ignore) return;
  if (schema?.text && !schema.atomic && typeof a === 'string' && typeof b === 'string') {
    return void ops.push({ op: 'text', path: at, edits: schema.text(a, b) });
  }
  const form = schema?.atomic ? undefined : formOf(schema, a);
  if (!form || form !== formOf(schema, b) || !isOpen(form, a as Fields, b as Fields)) {
    return diffWhole(schema, a, b, ops, at, depth);
  }
  if (depth > SHALLOW) watch(a as object, depth);
  if (depth >= GRAPH && !addPair(graph.partners, a as object, b as object, form)) return;

  if (form.instance && hasHooks(a as object)) diffHooked(schema!, a as object, b as object, ops, at, depth);
  else if (!sameExtras(form, a as Fields, b as Fields, depth + 1)) replaceValue(ops, at, a, b, schema, depth);
  else if (form.kind) form.kind.diff!(a as never, b as never, ops, at, form, depth + 1);
  else if (!form.array || form.props) diffFields(form, a as Fields, b as Fields, ops, at, depth + 1);
  else (schema!.unordered?.diff ?? diffElements)(a as unknown[], b as unknown[], ops, at, form, depth + 1);
}

/** Replaces `a` by `b` in one operation, if they differ. */
function diffWhole(
  schema: Schema | undefined,
  a: unknown,
  b: unknown,
  ops: Operation[],
  at: string,
  depth = 0,
): void {
  if (!same(schema, a, b, depth)) replaceValue(ops, at, a, b, schema, depth);
}

/** Whether operations inside `a` can turn it into `b`. */
function isOpen(form: Form, a: Fields, b: Fields): boolean {
  if (form.array) return form.props ? a.length === b.length : !form.rest?.ignore;
  return areOpen(form, a, b);
}

function diffHooked(schema: Schema, a: object, b: object, ops: Operation[], at: string, depth: number): void {
  const operations = hookedOperations(a, b);
  if (!operations) return diffWhole(schema, a, b, ops, at, depth);
  const start = ops.length;
  for (const operation of operations) {
    // The hook may hand out parts of `a` and `b`.
    const isWhole = !operation.path;
    const copied = { ...operation };
    for (const part of ['value', 'old'] as const) {
      if (part in copied)
        copied[part] = copy(isWhole || schema.any ? schema : undefined, copied[part], depth);
    }
    for (const part of ['keys', 'fromKeys'] as const)
      copied[part] &&= copied[part].map((key) => ({ ...key }));
    ops.push(copied);
  }
  markUnshown(ops, start, '');
  nest(ops, start, at);
}

function diffElements(
  a: unknown[],
  b: unknown[],
  ops: Operations,
  at: string,
  { rest, key, guarded }: Form,
  depth: number,
): void {
  const diffItem: DiffRoutine = diffBy.bind(undefined, rest);
  if (key !== undefined) return diffKeyed(a, b, ops, at, key, unlessSame(diffItem, rest), rest, depth);
  // In a graph, one change makes everything that leads to it unequal, so equality can't align.
  const sameItem = depth < GRAPH ? (rest?.same ?? same.bind(undefined, rest)) : Object.is;
  const rows = guarded ? guardedRows : plainRows;
  diffRows(a, b, ops, at, sameItem, diffItem, rest, depth, ops.adaptRows?.(rows) ?? rows);
}

/** Skips equal elements by a schema's quick comparison. One that has it holds no keyed array, so this never nests. */
function unlessSame(diff: DiffRoutine, schema: Schema | undefined): DiffRoutine {
  const isSame = schema?.same;
  if (!isSame) return diff;
  return (a, b, ops, at, depth) => {
    if (depth >= GRAPH || !isSame(a, b, depth)) diff(a, b, ops, at, depth);
  };
}

function diffFields(form: Form, a: Fields, b: Fields, ops: Operation[], at: string, depth: number): void {
  const start = ops.length;
  for (const name of form.array ? Object.keys({ ...a, ...b }) : namesOf(form, a, b)) {
    const before = fieldOf(form, a, name);
    const after = fieldOf(form, b, name);
    if (before === after) continue;
    const child = childOf(form, name);
    if (!child && !form.array) continue;
    const first = ops.length;
    diffBy(child, before, after, ops, '', depth);
    if (ops.length > first) nestUnder(ops, first, name, !form.array);
  }
  if (ops.length > start && !form.array && hasOwnJSON(a, form))
    markUnshown(ops, start, '', a, b, fieldOf.bind(undefined, form));
  nest(ops, start, at);
}
