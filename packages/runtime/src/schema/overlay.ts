// Lays rules over a schema. What is left of the rules at some position is a `Remainder`. With `**` a remainder comes
// round again, and then its schemas and forms are used again, so that a recursive type stays finite.
import { ensure } from '../values/graph.js';
import { keyPaths } from './element-key.js';
import { childOf, type Form, type Rule, type Schema } from './schema.js';

/** The rules that reach one position, and what has been made for them. */
interface Remainder {
  rules: Rule[];
  schemas: Map<Schema, Schema>;
  forms: Map<Form, Form>;
  overlaying: Overlaying;
}

/** The work for one list of rules. */
interface Overlaying {
  /** Each rule with every number of its segments used up, so that the next stage of a rule stands right after it. */
  stages: Rule[];
  remainders: Map<string, Remainder>;
  /** Forms are filled from a queue, since types can be deeper than the stack. */
  unfilled: (() => void)[];
}

/** Lays rules over a position inside a type. */
export function overlay(schema: Schema, rules: Rule[]): Schema {
  const chains = rules.map((rule) =>
    [...rule.segments, ''].map((_, used) => ({ ...rule, segments: rule.segments.slice(used) })),
  );
  const overlaying: Overlaying = { stages: chains.flat(), remainders: new Map(), unfilled: [] };
  const firsts = chains.map((chain) => chain[0]);
  return filled(overlaying, cover(schema, remainderOf(overlaying, firsts)));
}

function filled<T>({ unfilled }: Overlaying, result: T): T {
  while (unfilled.length) unfilled.pop()!();
  return result;
}

function remainderOf(overlaying: Overlaying, reached: Rule[]): Remainder {
  const { stages, remainders } = overlaying;
  const included = new Set(reached);
  const positions: number[] = [];
  stages.forEach((stage, position) => {
    if (!included.has(stage)) return;
    positions.push(position);
    // `**` may stand for no segment at all.
    if (stage.segments[0] === '**') included.add(stages[position + 1]);
  });
  return ensure(remainders, `${positions}`, () => ({
    rules: positions.map((position) => stages[position]),
    schemas: new Map(),
    forms: new Map(),
    overlaying,
  }));
}

/** What is left of the rules in the child called `name`. */
function below({ rules, overlaying }: Remainder, name: string): Remainder {
  const { stages } = overlaying;
  const reached = rules.flatMap((rule) => {
    const [first] = rule.segments;
    return first === '**' ? rule : first === name || first === '*' ? stages[stages.indexOf(rule) + 1] : [];
  });
  return remainderOf(overlaying, reached);
}

function cover(schema: Schema, remainder: Remainder): Schema {
  return remainder.rules.length
    ? ensure(remainder.schemas, schema, () => coverSchema(schema, remainder))
    : schema;
}

function coverSchema(schema: Schema, remainder: Remainder): Schema {
  const { any, forms, types, pattern } = schema;
  const tags: Schema = {};
  for (const { segments, flag, text, unordered } of remainder.rules) {
    if (segments.length) continue;
    if (flag) tags[flag] = true;
    if (text && (any || pattern || types?.includes('string'))) tags.text = text;
    if (unordered && (any || forms?.some(({ array }) => array)))
      Object.assign(tags, { unordered, same: undefined });
  }
  const inner = remainder.rules.filter(({ segments, key }) => segments.length || key !== undefined);
  if (!inner.length || !(any || forms)) return Object.keys(tags).length ? { ...schema, ...tags } : schema;
  if (!any) return { ...schema, ...tags, forms: forms!.map((form) => coverForm(form, remainder)) };
  const formOfAny = (value: object): Form => filled(remainder.overlaying, coverForm(any(value), remainder));
  return { ...schema, ...tags, same: undefined, any: formOfAny, rules: inner };
}

function coverForm(form: Form, remainder: Remainder): Form {
  return ensure(remainder.forms, form, () => {
    const covered = { ...form };
    remainder.overlaying.unfilled.push(() => Object.assign(covered, contentsOf(form, remainder)));
    return covered;
  });
}

function contentsOf(form: Form, remainder: Remainder): Form {
  const rest = below(remainder, '*');
  return {
    props: coverProps(form, remainder),
    index: form.index?.map(([names, schema]) => [names, cover(schema, rest)]),
    rest: form.rest && cover(form.rest, rest),
    tail: form.tail?.map((schema) => cover(schema, rest)),
    cases: form.cases?.map(([value, variant]) => [value, coverForm(variant, remainder)]),
    oneOf: form.oneOf?.map((member) => coverForm(member, remainder)),
    key: form.array ? keyUnder(form, remainder, rest) : undefined,
    guarded:
      form.guarded ||
      remainder.rules.some(
        ({ segments, flag }) => segments.length && (flag === 'ignore' || flag === 'readonly'),
      ),
  };
}

/** An array's key, unless a rule hides a part of it: a patch would then give that away. */
function keyUnder(form: Form, { rules }: Remainder, element: Remainder): Form['key'] {
  const key = rules.findLast((rule) => !rule.segments.length && rule.key !== undefined)?.key ?? form.key;
  const isHidden = (path: string[]): boolean => {
    let part = element;
    return path.some((name) =>
      (part = below(part, name)).rules.some(({ flag, segments }) => flag === 'ignore' && !segments.length),
    );
  };
  return key === undefined || keyPaths(key).some(isHidden) ? undefined : key;
}

function coverProps(form: Form, remainder: Remainder): Form['props'] {
  const declared = Object.keys(form.props ?? {});
  const named = remainder.rules
    .map(({ segments }) => segments[0])
    .filter((name) => name !== undefined && name !== '*' && name !== '**' && !declared.includes(name))
    .filter((name) => childOf(form, name) && (!form.array || /^\d+$/.test(name)));
  if (!named.length && !form.props) return undefined;
  return Object.fromEntries(
    [...declared, ...named].map((name) => {
      const schema = cover(childOf(form, name)!, below(remainder, name));
      // Naming a record's entry in a rule doesn't make it required.
      const isEntry = !form.array && !form.kind && !declared.includes(name);
      return [name, isEntry ? { ...schema, types: [...(schema.types ?? []), 'undefined'] } : schema];
    }),
  );
}
