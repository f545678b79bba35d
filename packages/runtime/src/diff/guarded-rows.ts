import type { Fields } from '../patch/types.js';
import { childOf, formOf, type Schema } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { addPair, type Pairs } from '../values/graph.js';
import { copy } from '../walks/copy.js';
import { fieldOf, namesOf, same } from '../walks/same.js';
import type { Rows } from './rows.js';
import { type Guard, judgeRows, matchRows } from './pairing.js';

/** Down to this many levels inside a row, no cycle is looked for. */
const TRUSTED_LEVELS = 4;

/** The pairing of rows with tags inside. Ignored fields have no say in it, and readonly fields must agree. */
export const guardedRows: Rows = {
  match: (middle, equal, schema, depth) => matchRows(middle, equal, depth, guardOf(schema, depth)),
  judge: (a, b, cost, schema, depth) => judgeRows(a, b, cost, depth, guardOf(schema, depth)),
};

function guardOf(schema: Schema | undefined, depth: number): Guard {
  return {
    view: (row) => (copy(schema, row, depth) as object | undefined) ?? {},
    allows: (a, b) => keepsReadonly(schema, a, b, depth),
  };
}

/** Whether turning `a` into `b` leaves every readonly field as it is. Elements and entries may come and go whole. */
function keepsReadonly(root: Schema | undefined, rowA: unknown, rowB: unknown, depth: number): boolean {
  let seen: Pairs | undefined;

  function keeps(schema: Schema | undefined, a: unknown, b: unknown, level: number): boolean {
    if (a === b || !schema || schema.ignore) return true;
    if (schema.readonly) return same(schema, a, b, depth);
    const forms = [formOf(schema, a), formOf(schema, b)];
    if (level > TRUSTED_LEVELS && isObject(a) && !addPair((seen ??= new Map()), a, b as object, schema))
      return true;

    // A change of variant, or to a primitive, must satisfy the tags of either side.
    return forms.every((form, side) => {
      if (!form?.guarded || (side && form === forms[0])) return true;
      if (form.array && !form.props) return !isReplacedWhole(schema, forms) || same(schema, a, b, depth);
      const [before, after] = [a, b].map(fieldsOf);
      return namesOf(form, before, after).every((name) => {
        const [old, value] = [fieldOf(form, before, name), fieldOf(form, after, name)];
        const isEntry = !form.props || !Object.hasOwn(form.props, name);
        if (isEntry && (old === undefined || value === undefined)) return true;
        return keeps(childOf(form, name), old, value, level + 1);
      });
    });
  }
  return keeps(root, rowA, rowB, 0);
}

/** The rows of an inner array see to their own readonly fields, unless the diff doesn't go into it. */
function isReplacedWhole({ atomic }: Schema, [first, second]: unknown[]): boolean {
  return !!atomic && first === second;
}

function fieldsOf(value: unknown): Fields {
  return value instanceof Map ? Object.fromEntries(value) : isObject(value) ? value : {};
}
