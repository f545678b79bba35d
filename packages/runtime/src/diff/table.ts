import type { Fields, Operation } from '../patch/types.js';
import type { Form, Schema } from '../schema/schema.js';
import { SHALLOW, watch } from '../values/depth.js';
import { isArray } from '../values/fields.js';
import { fieldsOf, formsOf, namesIn, sameIn, type Table, tableOf } from '../walks/table.js';
import { diffRows } from './rows.js';
import { guardedRows } from './guarded-rows.js';
import { diffKeyed } from './keyed.js';
import { plainRows } from './pairing.js';
import { type DiffRoutine, nest, nestUnder } from './steps.js';
import { diffBy } from './walk.js';

/** Diffs a part of a value that has no code of its own. */
export function diffByTable(schema: Schema, ...rest: Parameters<DiffRoutine>): void {
  diffIn(tableOf(schema), ...rest);
}

function diffIn(table: Table, a: unknown, b: unknown, ops: Operation[], at: string, depth = 0): void {
  if (a === b) return;
  const fields = fieldsOf(table, a);
  const { array, elements } = formsOf(table);
  const isOpen = fields ? fields === fieldsOf(table, b) : array && isArray(a) && isArray(b);
  // The general walk marks the fields that an object's own JSON form lacks.
  if (!isOpen || table.schema.atomic || (fields && (a as Fields).toJSON))
    return diffBy(table.schema, a, b, ops, at, depth);
  if (depth > SHALLOW) watch(a as object, depth);
  if (fields) diffFields(fields, a as Fields, b as Fields, ops, at, depth + 1);
  else diffElements(array!, elements!, a as unknown[], b as unknown[], ops, at, depth + 1);
}

function diffFields(
  fields: Map<string, Table>,
  a: Fields,
  b: Fields,
  ops: Operation[],
  at: string,
  depth: number,
): void {
  const start = ops.length;
  const changed = namesIn(a, b).filter((name) => a[name] !== b[name] && fields.has(name));
  // Operations come in the order of the declarations, whatever that of the value.
  if (changed.length > 1) changed.sort((first, second) => fields.get(first)!.rank - fields.get(second)!.rank);
  for (const name of changed) {
    const first = ops.length;
    diffIn(fields.get(name)!, a[name], b[name], ops, '', depth);
    if (ops.length > first) nestUnder(ops, first, name, true);
  }
  nest(ops, start, at);
}

function diffElements(
  { rest, key, guarded }: Form,
  elements: Table,
  a: unknown[],
  b: unknown[],
  ops: Operation[],
  at: string,
  depth: number,
): void {
  const diffItem: DiffRoutine = diffIn.bind(undefined, elements);
  if (key !== undefined) return diffKeyed(a, b, ops, at, key, diffItem, rest, depth);
  diffRows(
    a,
    b,
    ops,
    at,
    sameIn.bind(undefined, elements),
    diffItem,
    rest,
    depth,
    guarded ? guardedRows : plainRows,
  );
}
