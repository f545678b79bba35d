// What Maps and Sets share: a Set is taken as a Map from each member to itself.
import { equalWith, same } from '../walks/same.js';
import { type Hooked, keySymbol } from '../values/hooks.js';
import { childOf, type Form, type Schema } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { GRAPH } from '../values/depth.js';
import { ensure, graph } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';

export type Collection = Map<unknown, unknown> | Set<unknown>;

/** The schema of a Map's keys or a Set's members. */
export function keySchemaOf(form: Form): Schema | undefined {
  return form.keys ?? form.rest;
}

/** The schema of the entry at `key`. Only rules give an entry one of its own. */
export function entrySchemaOf(form: Form, key: unknown): Schema | undefined {
  return form.props ? childOf(form, segmentOf(key, keySchemaOf(form))) : form.rest;
}

/** The keys that aren't ignored. */
function visibleKeys(collection: Collection, form: Form): unknown[] {
  const keys = [...collection.keys()];
  return form.guarded ? keys.filter((key) => !entrySchemaOf(form, key)?.ignore) : keys;
}

/** Whether two objects with the same text are the same key. A key hook's text is the whole truth. */
export function sameKey(form: Form, a: unknown, b: unknown, depth: number): boolean {
  if ((a as Hooked)?.[keySymbol] && (b as Hooked)?.[keySymbol]) return true;
  // At depth 0 no walk is under way that would start again on meeting a cycle.
  return depth ? same(keySchemaOf(form), a, b, depth) : equalWith(keySchemaOf(form), a, b);
}

/** Whether a key may be equal to another without being identical. */
export function isCompound(form: Form, key: unknown): boolean {
  return isObject(key) || !!keySchemaOf(form)?.revive;
}

/** Groups the compound keys by their text, so that finding an equal key takes no scan. */
export function groupByText(keys: unknown[], form: Form): Map<string, unknown[]> {
  const groups = new Map<string, unknown[]>();
  for (const key of keys) if (isCompound(form, key)) ensure(groups, textOf(form, key), () => []).push(key);
  return groups;
}

/** The path segment of a key. */
export function textOf(form: Form, key: unknown): string {
  const schema = keySchemaOf(form);
  return segmentOf(schema?.revive ? schema.revive(key) : key, schema);
}

/** Notes that an operation names a key, which a diff of graphs has to check in the end. */
export function noteNamedKey(key: unknown, depth: number): void {
  if (depth >= GRAPH && isObject(key)) graph.namedKeys.push(key);
}

/** How the keys of two collections pair off. */
interface Pairing {
  pairs: [inA: unknown, inB: unknown][];
  removed: unknown[];
  added: unknown[];
}

/** Pairs each key of `a` with an equal key of `b`. `accepts` chooses where several keys of `b` would do. */
export function pairKeys(
  a: Collection,
  b: Collection,
  form: Form,
  depth: number,
  accepts?: (inA: unknown, inB: unknown) => boolean,
): Pairing {
  const pairing: Pairing = { pairs: [], removed: [], added: [] };
  // A Map may hold equal keys with their values swapped, so there even identical keys go through the groups.
  const isSettled = (key: unknown, other: Collection): boolean =>
    other.has(key) && !(accepts && isCompound(form, key));
  const open = visibleKeys(b, form).filter((key) => !isSettled(key, a));
  const groups = groupByText(open, form);
  const taken = new Set<unknown>();

  for (const key of visibleKeys(a, form)) {
    if (isSettled(key, b)) {
      pairing.pairs.push([key, key]);
      continue;
    }
    const group = (isCompound(form, key) && groups.get(textOf(form, key))) || [];
    const index = group.findIndex(
      (other) => sameKey(form, key, other, depth) && (group.length < 2 || !accepts || accepts(key, other)),
    );
    if (index < 0) pairing.removed.push(key);
    else {
      pairing.pairs.push([key, group[index]]);
      taken.add(group.splice(index, 1)[0]);
    }
  }
  pairing.added = open.filter((key) => !taken.has(key));
  return pairing;
}
