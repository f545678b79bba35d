import { DeepError } from '../errors/deep-error.js';
import { isPointer, parsePointer } from '../patch/pointer.js';
import type { Rules } from '../patch/types.js';
import { isRecord } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { childOf, type Form, type Rule, type Schema } from './schema.js';

/** The options of all five routines, so that one object can serve several. */
export const OPTION_NAMES: readonly string[] = [
  'ignore',
  'readonly',
  'atomic',
  'keys',
  'detectMoves',
  'unsupported',
  'logger',
  'resolve',
  'regex',
  'validate',
];

/**
 * Whether an options argument holds rules. It may be anything: `map` passes an index in its place.
 * An unknown name is refused, since a misspelt rule would leave a field unprotected.
 */
export function hasRules(options: Rules | undefined): options is Rules {
  if (!isRecord(options)) return false;
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined)
    throw new DeepError(
      'INVALID_OPTIONS',
      `there is no option "${unknown}", only ${OPTION_NAMES.join(', ')}`,
    );
  return !!(options.ignore ?? options.readonly ?? options.atomic ?? options.keys);
}

/** A routine that is taken as a value is compiled without the code for these options. */
export function refuseOptions(options: unknown): void {
  if (isRecord(options) && Object.values(options).some(Boolean)) {
    throw new DeepError('INVALID_OPTIONS', 'pass options in a direct call, or use model');
  }
}

/** Lays rules over a schema, as if its type had those tags. The compiler does the same with literal rules. */
export function withRules(schema: Schema, rules: Rules | undefined): Schema {
  return hasRules(rules) ? overlay(schema, listRules(rules)) : schema;
}

function listRules(rules: Rules): Rule[] {
  const list: Rule[] = [];
  for (const flag of ['ignore', 'readonly', 'atomic'] as const) {
    const paths = rules[flag] ?? [];
    if (!Array.isArray(paths)) refuseRule(flag, 'a list of paths');
    for (const path of paths) list.push({ segments: segmentsOf(flag, path), flag });
  }
  for (const [path, key] of Object.entries(rules.keys ?? {})) {
    if (typeof key !== 'string' || Array.isArray(rules.keys)) refuseRule('keys', "like { '/items': 'id' }");
    list.push({ segments: segmentsOf('keys', path), key });
  }
  return list;
}

function segmentsOf(name: string, path: string): string[] {
  if (isPointer(path)) return parsePointer(path);
  throw new DeepError(
    'INVALID_PATH',
    `the rule "${name}" has "${String(path)}" for a JSON Pointer, such as "/items/*/price"`,
  );
}

function refuseRule(name: string, expected: string): never {
  throw new DeepError('INVALID_OPTIONS', `the rule "${name}" must be ${expected}`);
}

/** The rules that go on into the child called `name`. */
function below(rules: Rule[], name: string): Rule[] {
  return rules
    .filter(({ segments }) => segments[0] === name || segments[0] === '*')
    .map((rule) => ({ ...rule, segments: rule.segments.slice(1) }));
}

/** Lays rules over a position inside a type. */
export function overlay(schema: Schema, rules: Rule[]): Schema {
  if (!rules.length) return schema;
  const result = { ...schema };
  for (const { segments, flag } of rules) if (flag && !segments.length) result[flag] = true;

  const inner = rules.filter(({ segments, flag }) => segments.length || !flag);
  if (!inner.length) return result;
  const overlaid = new Map<Form, Form>();
  const cover = (form: Form): Form => ensure(overlaid, form, () => overlayForm(form, inner, cover));
  const { any, forms } = schema;
  if (!any) return { ...result, forms: forms?.map(cover) };
  return { ...result, same: undefined, any: (value) => cover(any(value)), rules: inner };
}

function overlayForm(form: Form, rules: Rule[], cover: (form: Form) => Form): Form {
  const coverRest = (schema: Schema): Schema => overlay(schema, below(rules, '*'));
  const key = form.array ? (rules.findLast(({ segments }) => !segments.length)?.key ?? form.key) : undefined;
  const hidesKey = below(below(rules, '*'), key!).some(
    (rule) => rule.flag === 'ignore' && !rule.segments.length,
  );
  return {
    ...form,
    props: overlayProps(form, rules),
    index: form.index?.map(([names, schema]) => [names, coverRest(schema)]),
    rest: form.rest && coverRest(form.rest),
    tail: form.tail?.map(coverRest),
    cases: form.cases?.map(([value, variant]) => [value, cover(variant)]),
    oneOf: form.oneOf?.map(cover),
    key: hidesKey ? undefined : key,
    guarded: form.guarded || rules.some(({ flag }) => flag === 'ignore' || flag === 'readonly'),
  };
}

function overlayProps(form: Form, rules: Rule[]): Form['props'] {
  const declared = Object.keys(form.props ?? {});
  const named = rules
    .map(({ segments }) => segments[0])
    .filter((name) => name !== undefined && name !== '*' && !declared.includes(name))
    .filter((name) => childOf(form, name) && (!form.array || /^\d+$/.test(name)));
  if (!named.length && !form.props) return undefined;
  return Object.fromEntries(
    [...declared, ...named].map((name) => {
      const schema = overlay(childOf(form, name)!, below(rules, name));
      // Naming a record's entry in a rule doesn't make it required.
      const isEntry = !form.array && !form.kind && !declared.includes(name);
      return [name, isEntry ? { ...schema, types: [...(schema.types ?? []), 'undefined'] } : schema];
    }),
  );
}
