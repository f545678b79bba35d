// The parts of a big type that have no code of their own are walked by these tables. They know plain objects and
// arrays, and leave all else to the general walks, which on such data take several times as long.
import type { Fields } from '../patch/types.js';
import { type Form, formOf, outerFormOf, type Schema } from '../schema/schema.js';
import { SHALLOW, watch } from '../values/depth.js';
import { isArray, isLiteral, isObject } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { copyStray } from '../values/stray.js';
import { cloneBy } from './clone.js';
import { same } from './same.js';

/** A position, with its plain forms laid out for quick look-up once a value has reached it. */
export interface Table {
  schema: Schema;
  /** Its place among the declared properties of its object. */
  rank: number;
  forms: { array?: Form; elements?: Table; object?: Layout } | undefined;
}

/** The properties of a plain object, or else the cases of a union. */
interface Layout {
  fields: Map<string, Table> | undefined;
  by: string | undefined;
  cases: Map<unknown, Form> | undefined;
}

const tables = /* @__PURE__ */ new WeakMap<Schema, Table>();
const layouts = /* @__PURE__ */ new WeakMap<Form, Layout>();

/** The table of a position. */
export function tableOf(schema: Schema): Table {
  return ensure(tables, schema, () => ({ schema, rank: 0, forms: undefined }));
}

/** The forms of a position that a table can walk. */
export function formsOf(table: Table): NonNullable<Table['forms']> {
  if (table.forms) return table.forms;
  const { forms = [], ignore, unordered, revive } = table.schema;
  const plain = ignore || unordered || revive || forms.some(({ kind }) => kind) ? [] : forms;
  const array = plain.find((form) => form.array && !form.props && !form.rest!.ignore);
  const object = plain.find((form) => !form.array);
  return (table.forms = {
    array,
    elements: array && tableOf(array.rest!),
    object: object && layoutOf(object),
  });
}

function layoutOf(form: Form): Layout {
  return layouts.get(form) ?? ensure(layouts, form, () => createLayout(form));
}

function createLayout({ props = {}, by, cases, index, rest, symbols, instance, natureOf }: Form): Layout {
  const entries = Object.entries(props);
  const isOdd = entries.some(([name, { ignore }]) => ignore || name in Object.prototype);
  const isPlain = !(cases || index || rest || symbols || instance || natureOf || isOdd);
  return {
    fields: isPlain
      ? new Map(entries.map(([name, schema], rank) => [name, { schema, rank, forms: undefined }]))
      : undefined,
    by,
    cases: cases && new Map(cases),
  };
}

/** The declared properties of a value, if a table can walk it as an object. */
export function fieldsOf(table: Table, value: unknown): Layout['fields'] {
  if (!isLiteral(value)) return undefined;
  let layout = formsOf(table).object;
  while (layout?.cases) {
    const variant = layout.cases.get(value[layout.by!]);
    layout = variant && layoutOf(variant);
  }
  return layout?.fields;
}

/** The own names of either of two objects. Those that aren't enumerable count, as they do for straight-line code. */
export function namesIn(a: object, b: object): string[] {
  const first = Object.getOwnPropertyNames(a);
  const second = Object.getOwnPropertyNames(b);
  for (let at = 0; at < second.length; at++)
    if (second[at] !== first[at]) return [...new Set(first.concat(second))];
  return first;
}

/** Compares a part of a value that has no code of its own. */
export function equalByTable(schema: Schema, a: unknown, b: unknown, depth = 0): boolean {
  return sameIn(tableOf(schema), a, b, depth);
}

/** Compares two values at a table's position. */
export function sameIn(table: Table, a: unknown, b: unknown, depth: number): boolean {
  if (a === b) return true;
  const fields = fieldsOf(table, a);
  if (fields && fields === fieldsOf(table, b)) {
    if (depth > SHALLOW) watch(a as object, depth);
    for (const name of namesIn(a as object, b as object)) {
      const before = (a as Fields)[name];
      const after = (b as Fields)[name];
      const field = before === after ? undefined : fields.get(name);
      if (field && !sameIn(field, before, after, depth + 1)) return false;
    }
    return true;
  }
  const elements = isArray(a) && isArray(b) && formsOf(table).elements;
  if (!elements) return same(table.schema, a, b, depth);
  if (depth > SHALLOW) watch(a, depth);
  let at = a.length === b.length ? 0 : -1;
  while (at >= 0 && at < a.length && sameIn(elements, a[at], b[at], depth + 1)) at++;
  return at === a.length;
}

/** Clones a part of a value that has no code of its own. */
export function cloneByTable(schema: Schema, value: unknown, depth = 0): unknown {
  return cloneIn(tableOf(schema), value, depth);
}

function cloneIn(table: Table, value: unknown, depth: number): unknown {
  if (!isObject(value)) return value;
  const fields = fieldsOf(table, value);
  const elements = isArray(value) && formsOf(table).elements;
  if (!fields && !elements) return cloneOther(table.schema, value, depth);
  if (depth > SHALLOW) watch(value, depth);
  if (elements) {
    const items = value.slice();
    for (let at = 0; at < items.length; at++)
      if (items[at]) items[at] = cloneIn(elements, items[at], depth + 1);
    return items;
  }
  const copy = { ...value };
  for (const name of Object.getOwnPropertyNames(value)) {
    // A spread leaves out a getter that isn't enumerable, such as a computed one of MobX.
    if (copy[name] === undefined && fields!.has(name)) copy[name] = value[name];
    const field = isObject(copy[name]) && fields!.get(name);
    if (field) copy[name] = cloneIn(field, copy[name], depth + 1);
  }
  return copy;
}

/** As in straight-line code, an object that belies its type is shared, unless it is an unknown variant or stands for `null`. */
function cloneOther(schema: Schema, value: object, depth: number): unknown {
  const { any, forms, types = [], literals, pattern } = schema;
  if (outerFormOf(schema, value)?.cases && !formOf(schema, value)) return copyStray(value);
  if (any || forms) return cloneBy(schema, value, depth);
  return literals || pattern || types.some((type) => !/null|undefined/.test(type)) ? value : copyStray(value);
}
