import { diffSymbol, equalSymbol, type Hooked, hookedOperations } from '../values/hooks.js';
import { childOf, type Form, formOf, type Nature, type Schema } from '../schema/schema.js';
import type { Fields } from '../patch/types.js';
import { endWalk, GRAPH, SHALLOW, watch } from '../values/depth.js';
import { hasNoSymbols, hasOwn, isLiteral, own, sameClass, symbolsOf } from '../values/fields.js';
import { addPair, graph, retryAsGraph } from '../values/graph.js';
import { propertyOf } from '../values/properties.js';
import { sameStray } from '../values/stray.js';

/** Compares two values of one type, which the routine knows. */
export type EqualRoutine = (a: unknown, b: unknown, depth: number) => boolean;

type Comparison = (a: unknown, b: unknown, form: Form, depth: number) => boolean;

/** Compares two whole values, cycles included. `routine` is tried first, if there is one. */
export function equalWith(
  schema: Schema | undefined,
  a: unknown,
  b: unknown,
  routine?: EqualRoutine,
): boolean {
  try {
    return routine ? routine(a, b, 0) : same(schema, a, b, 0);
  } catch (error) {
    return retryAsGraph(error, (depth) => same(schema, a, b, depth));
  } finally {
    endWalk();
  }
}

/** Compares what a schema sees of two values. */
export function same(schema: Schema | undefined, a: unknown, b: unknown, depth = 0): boolean {
  if (a === b || schema?.ignore) return true;
  if (schema?.same && depth < GRAPH) return schema.same(a, b, depth);
  if (schema?.revive) [a, b] = [a, b].map(schema.revive);
  const form = formOf(schema, a);
  if (form !== formOf(schema, b)) return false;
  if (!form) return sameStray(a, b);
  if (depth > SHALLOW) watch(a as object, depth);
  const compare =
    (form.array && !form.props && (schema!.unordered?.same as Comparison)) || (sameForm as Comparison);
  return depth < GRAPH
    ? compare(a, b, form, depth + 1)
    : sameInGraph(compare, form, a as object, b as object, depth + 1);
}

/** Takes a pair for equal while it is being compared, which is what ends a cycle. */
function sameInGraph(compare: Comparison, form: Form, a: object, b: object, depth: number): boolean {
  const { pairs, journal } = graph;
  if (!addPair(pairs, a, b, form)) return true;
  const mark = journal.push(pairs.get(a)!) - 1;
  if (compare(a, b, form, depth)) return true;
  while (journal.length > mark) journal.pop()!.pop();
  return false;
}

/** Compares two objects that have the same form. `depth` is that of their children. */
export function sameForm(a: Fields, b: Fields, form: Form, depth: number): boolean {
  const isKin = areKin(form, a, b);
  if (form.instance && isKin) {
    if ((a as Hooked)[equalSymbol]) return (a as Hooked)[equalSymbol]!(b);
    const operations = hookedOperations(a, b);
    if (operations) return !operations.length;
  }
  const sameWhole = comparisonOf(form, a, b);
  if (sameWhole) return sameWhole(a, b, depth);
  if (!isKin) return false;
  if (form.kind) return form.kind.same(a as never, b as never, form, depth) && sameExtras(form, a, b, depth);
  if (form.array) return sameElements(form, a as never, b as never, depth);
  for (const name of namesOf(form, a, b)) {
    const child = childOf(form, name);
    if (child && !same(child, fieldOf(form, a, name), fieldOf(form, b, name), depth)) return false;
  }
  return sameExtras(form, a, b, depth);
}

/** How two objects are compared, if one of them is handled whole. */
function comparisonOf({ natureOf }: Form, a: object, b: object): Nature['same'] {
  return natureOf?.(a)?.same ?? natureOf?.(b)?.same;
}

/** Whether two objects are of one class, where that counts. */
function areKin({ instance, kind, natureOf }: Form, a: object, b: object): boolean {
  if (sameClass(a, b) || !(instance || (natureOf?.(a) && natureOf(b)))) return true;
  const isBare = (value: object): boolean | undefined =>
    kind
      ? kind.isLookalike?.(value as never) || value.constructor.name === kind.name
      : isLiteral(value) || natureOf?.(value)?.isClassless?.(value);
  return !!(isBare(a) && isBare(b));
}

/** Whether operations inside `a` can turn it into `b`, two objects of one form that are no arrays. */
export function areOpen(form: Form, a: object, b: object): boolean {
  if (!areKin(form, a, b)) return false;
  return form.kind ? !!form.kind.diff : !comparisonOf(form, a, b) || diffSymbol in a;
}

function sameElements(form: Form, a: unknown[], b: unknown[], depth: number): boolean {
  if (form.rest?.ignore) return true;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (!same(childOf(form, index), a[index], b[index], depth)) return false;
  }
  return true;
}

/** Compares what no path can name: symbol keys, and the own properties of a built-in object. */
export function sameExtras(form: Form, a: Fields, b: Fields, depth: number): boolean {
  const { symbols, fields } = form;
  if (fields) return sameForm(extrasOf(form, a), extrasOf(form, b), fields, depth);
  if (!symbols || (hasNoSymbols(a) && hasNoSymbols(b))) return true;
  const [first, second] = [extrasOf(form, a), extrasOf(form, b)];
  return [...new Set([...symbolsOf(first), ...symbolsOf(second)])].every((symbol) =>
    same(symbols, own(first, symbol), own(second, symbol), depth),
  );
}

/** An object's own properties are no extras where they only serve to keep a state that is read in another way. */
function extrasOf({ kind, natureOf }: Form, value: Fields): Fields {
  return kind?.isLookalike?.(value as never) || natureOf?.(value)?.fields ? {} : value;
}

/** The names under which a form may see something in either of two objects. */
export function namesOf({ props, index, rest, natureOf }: Form, a: object, b: object): string[] {
  const first = natureOf?.(a)?.fields?.names(a);
  const second = natureOf?.(b)?.fields?.names(b);
  if (!index && !rest && !first && !second) return Object.keys(props ?? {});
  const names = first ?? Object.keys(a);
  const others = second ?? Object.keys(b);
  // Two objects mostly list the same names in the same order.
  return others.every((name, at) => name === names[at]) ? names : [...new Set([...names, ...others])];
}

/** Reads a property as compiled code does: one that is declared may be a getter or a default of the object's class. */
export function fieldOf({ index, rest, natureOf }: Form, object: Fields, name: string): unknown {
  if (hasOwn(object, name)) return object[name];
  const fields = natureOf?.(object)?.fields;
  return fields ? fields.read(object, name) : index || rest ? undefined : propertyOf(object, name);
}

/** Whether `JSON.stringify` may show an object otherwise than by the fields that a walk sees. */
export function hasOwnJSON(object: object, { natureOf }: Form): boolean {
  return typeof (object as Fields).toJSON === 'function' || !!natureOf?.(object);
}
