import { hasHooks } from '../hooks.js';
import { MAX_DEPTH } from '../limits.js';
import { escapeSegment } from '../pointer.js';
import { caseOf, childOf, type Form, outerFormOf, type Schema } from '../schema/schema.js';
import type { Fields } from '../types.js';
import { tooDeep } from '../values/depth.js';
import { isPlain, own, symbolsOf } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../values/key-text.js';
import { tagOf } from '../values/tag.js';
import { quote } from './failures.js';

/** How exactly a value must fit. */
export interface Fitting {
  /** Lets objects have undeclared properties. */
  isLenient?: boolean;
  /** Takes an ISO string for the Date that it stands for. */
  revives?: boolean;
  /** Lets an object mix the members of a union that has no discriminant. */
  mergesUnions?: boolean;
}

/** Where inside a value it doesn't fit, and why. */
type Misfit = [path: string, reason: string] | undefined;

interface Check extends Fitting {
  /** The verdicts so far. They end cycles, and keep nested unions from taking exponential time. */
  verdicts?: Map<Form, Map<object, Misfit>>;
  lenient?: Check;
}

/** Says why a value doesn't fit a schema, or gives `undefined` if it does. What is ignored isn't looked at. */
export function misfitOf(value: unknown, schema: Schema | undefined, fitting?: Fitting): string | undefined {
  if (!schema || schema.any || fitsPrimitive(value, schema)) return undefined;
  const misfit = check(value, schema, { ...fitting }, 0);
  return misfit && `the value ${misfit[0] && `at ${quote(misfit[0])} `}${misfit[1]}`;
}

function fitsPrimitive(value: unknown, { types, literals, pattern }: Schema): boolean | undefined {
  return (
    types?.includes(value === null ? 'null' : typeof value) ||
    literals?.includes(value) ||
    (typeof value === 'string' && pattern?.test(value))
  );
}

function check(value: unknown, schema: Schema, how: Check, depth: number): Misfit {
  if (schema.any || schema.ignore || fitsPrimitive(value, schema)) return undefined;
  if (how.revives && schema.revive) value = schema.revive(value);
  const form = outerFormOf(schema, value);
  if (form) return checkForm(value as Fields, form, how, depth);
  return ['', value === undefined ? 'is required' : `must be ${describe(schema)}`];
}

function describe({ types = [], literals = [], pattern, forms = [] }: Schema): string {
  const choices = [
    ...types,
    ...literals.map(spell),
    ...(pattern ? [`a string like ${pattern}`] : []),
    ...forms.map(({ kind, array }) => kind?.name ?? (array ? 'array' : 'object')),
  ];
  return choices.length > 12 ? `${choices.slice(0, 12).join(' | ')} | …` : choices.join(' | ') || 'absent';
}

function spell(literal: unknown): string {
  return typeof literal === 'string' ? quote(literal) : String(literal);
}

function checkForm(value: Fields, form: Form, how: Check, depth: number): Misfit {
  if (depth > MAX_DEPTH) throw tooDeep();
  while (form.cases) {
    const variant = caseOf(form, value);
    if (!variant)
      return under(form.by!, [
        '',
        `must be ${describe({ literals: form.cases.map(([literal]) => literal) })}`,
      ]);
    form = variant;
  }
  const verdicts = ensure((how.verdicts ??= new Map<Form, Map<object, Misfit>>()), form, () => new Map());
  if (verdicts.has(value)) return verdicts.get(value);
  verdicts.set(value, undefined);
  const checkContents = form.kind ? checkEntries : form.array ? checkElements : checkFields;
  const misfit = checkContents(value as never, form, how, depth + 1) ?? checkChoices(value, form, how, depth);
  if (misfit) verdicts.set(value, misfit);
  return misfit;
}

/** As in TypeScript, a property that only another member of the union declares is no obstacle. */
function checkChoices(value: Fields, { oneOf }: Form, how: Check, depth: number): Misfit {
  if (!oneOf || how.mergesUnions) return undefined;
  const lenient = how.isLenient ? how : (how.lenient ??= { revives: how.revives, isLenient: true });
  let misfit: Misfit;
  for (const choice of oneOf) if (!(misfit = checkForm(value, choice, lenient, depth))) return undefined;
  return oneOf.length > 1 ? ['', 'fits no member of its union'] : misfit;
}

function under(name: string | number, misfit: Misfit): Misfit {
  return misfit && [`/${escapeSegment(name)}${misfit[0]}`, misfit[1]];
}

function checkFields(value: Fields, form: Form, how: Check, depth: number): Misfit {
  const isInstance = !isPlain(value);
  if (form.behaviour && !isInstance) return ['', 'must be an instance of its class'];
  if (form.instance && hasHooks(value)) return undefined;
  if (isInstance && !form.instance && tagOf(value) !== 'Object') return ['', 'must be object'];
  // An instance may be of a subclass, and can't have come from a stranger's JSON.
  const isClosed = !how.isLenient && !isInstance;
  for (const name of Object.keys({ ...form.props, ...value })) {
    const item = own(value, name);
    if (item === undefined && !(form.props && own(form.props, name))) continue;
    const schema = childOf(form, name);
    const misfit = schema
      ? check(item, schema, how, depth)
      : isClosed && (['', 'is not in the type'] as Misfit);
    if (misfit) return under(name, misfit);
  }
  return isClosed && !form.symbols && symbolsOf(value).length ? ['', 'has a symbol key'] : undefined;
}

function checkElements(items: unknown[], form: Form, how: Check, depth: number): Misfit {
  const { min = 0, props, tail } = form;
  if (items.length < min) return ['', `must have at least ${min} elements`];
  for (let index = 0; index < items.length; index++) {
    const schema = childOf(form, index) ?? tail?.[Math.max(0, tail.length - (items.length - index))];
    if (!schema) return ['', `must have at most ${Object.keys(props ?? {}).length} elements`];
    // TypeScript lets any array have holes.
    const misfit = index in items || props ? check(items[index], schema, how, depth) : undefined;
    if (misfit) return under(index, misfit);
  }
  return undefined;
}

function checkEntries(
  collection: Map<unknown, unknown>,
  { kind, keys, rest }: Form,
  how: Check,
  depth: number,
): Misfit {
  for (const [key, value] of kind!.container ? collection.entries() : []) {
    const misfit = (keys && check(key, keys, how, depth)) ?? check(value, rest!, how, depth);
    if (misfit) return under(segmentOf(key, keys ?? rest), misfit);
  }
  return undefined;
}
