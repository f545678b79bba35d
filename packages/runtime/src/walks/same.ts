import { equalSymbol, type Hooked, hookedOperations } from '../values/hooks.js';
import { childOf, type Form, formOf, type Schema } from '../schema/schema.js';
import type { Fields } from '../patch/types.js';
import { endWalk, GRAPH, SHALLOW, watch } from '../values/depth.js';
import { hasOwn, own, sameClass, symbolsOf } from '../values/fields.js';
import { addPair, graph, retryAsGraph } from '../values/graph.js';
import { sameStray } from '../values/stray.js';

/** Compares two values of one type, which the routine knows. */
export type EqualRoutine = (a: unknown, b: unknown, depth: number) => boolean;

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
  return (depth < GRAPH ? sameForm : sameInGraph)(form, a as Fields, b as Fields, depth + 1);
}

/** Takes a pair for equal while it is being compared, which is what ends a cycle. */
function sameInGraph(form: Form, a: Fields, b: Fields, depth: number): boolean {
  const { pairs, journal } = graph;
  if (!addPair(pairs, a, b, form)) return true;
  const mark = journal.push(pairs.get(a)!) - 1;
  if (sameForm(form, a, b, depth)) return true;
  while (journal.length > mark) journal.pop()!.pop();
  return false;
}

/** Compares two objects that have the same form. `depth` is that of their children. */
export function sameForm(form: Form, a: Fields, b: Fields, depth: number): boolean {
  if (form.instance) {
    if (!sameClass(a, b)) return false;
    if ((a as Hooked)[equalSymbol]) return (a as Hooked)[equalSymbol]!(b);
    const operations = hookedOperations(a, b);
    if (operations) return !operations.length;
  }
  if (form.kind) return form.kind.same(a as never, b as never, form, depth) && sameExtras(form, a, b, depth);
  if (form.array) return sameElements(form, a as never, b as never, depth);
  for (const name of namesOf(form, a, b)) {
    const child = childOf(form, name);
    if (child && !same(child, fieldOf(form, a, name), fieldOf(form, b, name), depth)) return false;
  }
  return sameExtras(form, a, b, depth);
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
export function sameExtras({ symbols, fields }: Form, a: Fields, b: Fields, depth: number): boolean {
  if (fields) return sameForm(fields, a, b, depth);
  if (!symbols) return true;
  const [first, second] = [symbolsOf(a), symbolsOf(b)];
  if (!first.length && !second.length) return true;
  return [...new Set([...first, ...second])].every((symbol) =>
    same(symbols, own(a, symbol), own(b, symbol), depth),
  );
}

/** The names under which a form may see something in either of two objects. */
export function namesOf({ props, index, rest }: Form, a: object, b: object): string[] {
  if (!index && !rest) return Object.keys(props ?? {});
  const names = Object.keys(a);
  Object.keys(b).forEach((name, position) => {
    if (name !== names[position] && !hasOwn(a, name)) names.push(name);
  });
  return names;
}

/** Reads a property as compiled code does: one that is declared may be a getter of the object's class. */
export function fieldOf({ index, rest }: Form, object: Fields, name: string): unknown {
  if (hasOwn(object, name)) return object[name];
  return index || rest || name in Object.prototype || typeof object[name] === 'function'
    ? undefined
    : object[name];
}
