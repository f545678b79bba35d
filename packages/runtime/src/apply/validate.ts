import { hasHooks } from '../values/hooks.js';
import { MAX_DEPTH } from '../errors/limits.js';
import { escapeSegment } from '../patch/pointer.js';
import { caseOf, childOf, type Form, outerFormOf, type Schema } from '../schema/schema.js';
import type { Fields } from '../patch/types.js';
import { tooDeep } from '../values/depth.js';
import { hasOwn, isPlain, symbolsOf } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { tagOf } from '../values/tag.js';
import { propertyOf } from '../values/properties.js';
import { quote } from './failures.js';
import type { Container } from './run.js';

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

/** A value inside an object, yet to be checked. */
interface Child {
  name: string | number;
  value: unknown;
  schema: Schema;
}

interface Check extends Fitting {
  /** The verdicts so far. They end cycles, and keep nested unions from taking exponential time. */
  verdicts?: Map<Form, Map<object, Misfit>>;
  visits: number;
  lenient?: Check;
}

/** Most values are small, so the first few objects are checked without a record. */
const UNRECORDED = 16;

/**
 * Says why a value doesn't fit a schema, or gives `undefined` if it does. What is ignored isn't looked at.
 * `at` is the value's path, for the message.
 */
export function misfitOf(
  value: unknown,
  schema: Schema | undefined,
  fitting?: Fitting,
  at = '',
): string | undefined {
  if (!schema || fitsAtOnce(value, schema)) return undefined;
  const how = createCheck(fitting);
  const seen = glance(value, schema, how);
  const misfit = isForm(seen) ? checkForm(value as Fields, seen, how, 0) : seen;
  const path = at + (misfit?.[0] ?? '');
  return misfit && `the value ${path && `at ${quote(path)} `}${misfit[1]}`;
}

function createCheck({ isLenient, revives, mergesUnions }: Fitting = {}): Check {
  return { isLenient, revives, mergesUnions, visits: 0 };
}

function fitsAtOnce(value: unknown, schema: Schema): boolean | undefined {
  const { any, objectsOnly, types, literals, pattern } = schema;
  return (
    (any && (!objectsOnly || Object(value) === value)) ||
    types?.includes(value === null ? 'null' : typeof value) ||
    literals?.includes(value) ||
    (typeof value === 'string' && pattern?.test(value))
  );
}

/** Looks at a value but not into it. It gives the form to go on with, or else the verdict. */
function glance(value: unknown, schema: Schema, how: Check): Form | Misfit {
  if (schema.ignore || fitsAtOnce(value, schema)) return undefined;
  if (how.revives && schema.revive && schema.revive(value) !== value) return undefined;
  let form = outerFormOf(schema, value);
  if (!form) return ['', mismatch(schema, value)];
  while (form.cases) {
    const variant = caseOf(form, value as object);
    const literals: unknown[] | undefined = variant ? undefined : form.cases.map(([literal]) => literal);
    if (!variant) return under(form.by!, ['', mismatch({ literals }, (value as Fields)[form.by!])]);
    form = variant;
  }
  return form;
}

function isForm(seen: Form | Misfit): seen is Form {
  return !!seen && !Array.isArray(seen);
}

/** Says what was expected and what kind of value came. It never quotes the value, which may be the target's. */
function mismatch(schema: Schema, value: unknown): string {
  if (value === undefined) return `is required, and must be ${describe(schema)}`;
  const kind =
    value === null
      ? 'null'
      : typeof value === 'object'
        ? tagOf(value).replace(/^(Object|Array)$/, (tag) => tag.toLowerCase())
        : typeof value;
  const isNear =
    schema.literals?.some((literal) => typeof literal === kind) || (schema.pattern && kind === 'string');
  return `must be ${describe(schema)}, but got ${isNear ? 'another ' : ''}${kind}${adviceOn(schema, kind)}`;
}

/** The usual cause is JSON, which has no form for dates, bigints, Maps and the like. */
function adviceOn({ revive, forms, types }: Schema, kind: string): string {
  if (revive && /^(string|number)$/.test(kind))
    return '; write it in ISO form with its zone, as toISOString() does';
  const isLost = forms?.some((form) => form.kind) || types?.includes('bigint');
  return isLost && /^(string|number|object|array)$/.test(kind)
    ? '; JSON loses it, but stringifyPatch keeps it'
    : '';
}

function describe({ types = [], literals = [], pattern, forms = [], objectsOnly }: Schema): string {
  const choices = [
    ...types,
    ...literals.map(spell),
    ...(pattern ? [`a string like ${pattern}`] : []),
    ...(objectsOnly ? ['object'] : []),
    ...forms.map(({ kind, array }) => kind?.name ?? (array ? 'array' : 'object')),
  ];
  return choices.length > 12 ? `${choices.slice(0, 12).join(' | ')} | …` : choices.join(' | ') || 'absent';
}

function spell(literal: unknown): string {
  return typeof literal === 'string' ? quote(literal) : String(literal);
}

/** It takes one frame of the stack for each level, so that the deepest value allowed leaves room. */
function checkForm(value: Fields, form: Form, how: Check, depth: number): Misfit {
  if (depth > MAX_DEPTH) throw tooDeep();
  const verdicts = verdictsFor(how, form);
  if (verdicts?.has(value)) return verdicts.get(value);
  verdicts?.set(value, undefined);
  const children: Child[] = [];
  let misfit = (form.kind ? listEntries : form.array ? listElements : listFields)(
    value as never,
    form,
    children,
    how,
  );
  for (let index = 0; !misfit && index < children.length; index++) {
    const child = children[index];
    const seen = glance(child.value, child.schema, how);
    misfit = under(child.name, isForm(seen) ? checkForm(child.value as Fields, seen, how, depth + 1) : seen);
  }
  misfit ??= checkChoices(value, form, how, depth);
  verdicts?.set(value, misfit);
  return misfit;
}

function verdictsFor(how: Check, form: Form): Map<object, Misfit> | undefined {
  if (how.visits++ < UNRECORDED) return undefined;
  return ensure((how.verdicts ??= new Map<Form, Map<object, Misfit>>()), form, () => new Map());
}

/** As in TypeScript, a property that only another member of the union declares is no obstacle. */
function checkChoices(value: Fields, { oneOf }: Form, how: Check, depth: number): Misfit {
  if (!oneOf || how.mergesUnions) return undefined;
  const lenient = how.isLenient
    ? how
    : (how.lenient ??= createCheck({ revives: how.revives, isLenient: true }));
  let misfit: Misfit;
  for (const choice of oneOf) if (!(misfit = checkForm(value, choice, lenient, depth))) return undefined;
  return oneOf.length > 1 ? ['', 'fits no member of its union'] : misfit;
}

function under(name: string | number, misfit: Misfit): Misfit {
  return misfit && [`/${escapeSegment(name)}${misfit[0]}`, misfit[1]];
}

function listFields(value: Fields, form: Form, children: Child[], how: Check): Misfit {
  const isInstance = !isPlain(value);
  const nature = form.natureOf?.(value);
  // A value object or a document keeps its fields as it likes. One of another class shows none that are declared.
  if (nature && (nature.isPending || !form.props || Object.keys(form.props).some((name) => name in value)))
    return undefined;
  if (form.behaviour && !isInstance) return ['', 'must be an instance of its class'];
  if (form.instance && hasHooks(value)) return undefined;
  if (
    isInstance &&
    (form.instance ? isBuiltIn(value) || tagOf(value) === 'StoredValue' : tagOf(value) !== 'Object')
  )
    return ['', mismatch({ objectsOnly: true }, value)];
  const { props = {} } = form;
  for (const name of requiredOf(props))
    children.push({ name, value: propertyOf(value, name), schema: props[name] });
  // An instance may be of a subclass, and can't have come from a stranger's JSON.
  const isClosed = !how.isLenient && !isInstance;
  for (const name of Object.keys(value)) {
    const schema = childOf(form, name);
    if (value[name] === undefined || (hasOwn(props, name) && isRequired(schema!))) continue;
    if (schema) children.push({ name, value: value[name], schema });
    else if (isClosed) return under(name, ['', 'is not in the type']);
  }
  return isClosed && !form.symbols && symbolsOf(value).length ? ['', 'has a symbol key'] : undefined;
}

const requiredNames = /* @__PURE__ */ new WeakMap<object, string[]>();

/** A type may declare a thousand optional properties, of which a value has a few. */
function requiredOf(props: Record<string, Schema>): string[] {
  return ensure(requiredNames as never, props, () =>
    Object.keys(props).filter((name) => isRequired(props[name])),
  );
}

function isRequired(schema: Schema): boolean {
  return !schema.ignore && !fitsAtOnce(undefined, schema);
}

/** A stored patch can hold these, and an error can have any properties. */
function isBuiltIn(instance: object): boolean {
  const { constructor } = Object.getPrototypeOf(instance) as object;
  return tagOf(instance) !== 'Object' && (globalThis as Fields)[constructor.name] === constructor;
}

function listElements(items: unknown[], form: Form, children: Child[]): Misfit {
  const { min = 0, props, tail } = form;
  if (items.length < min) return ['', `must have at least ${min} elements`];
  for (let index = 0; index < items.length; index++) {
    const schema = childOf(form, index) ?? tail?.[Math.max(0, tail.length - (items.length - index))];
    if (!schema) return ['', `must have at most ${Object.keys(props ?? {}).length} elements`];
    children.push({ name: index, value: items[index], schema });
  }
  return undefined;
}

function listEntries(collection: Map<unknown, unknown>, form: Form, children: Child[]): Misfit {
  const { kind, keys, rest } = form;
  const container = kind!.container as Container | undefined;
  for (const [key, value] of container ? collection.entries() : []) {
    const name = container!.nameOf?.(key, form) ?? (key as string);
    if (keys) children.push({ name, value: key, schema: keys });
    children.push({ name, value, schema: rest! });
  }
  return undefined;
}
