// Arrays whose order means nothing.
import type { Operation } from '../patch/types.js';
import { keyOf } from '../schema/element-key.js';
import type { Form, Schema, Unordered } from '../schema/schema.js';
import { copy } from '../walks/copy.js';
import { diffKeyed } from './keyed.js';
import { unmatched } from './members.js';
import { nest } from './steps.js';
import { diffBy } from './walk.js';

/** Compares and diffs arrays as multisets: each element counts as often as it is there, and its place not at all. */
export const multiset: Unordered = {
  same: (a, b, { rest }, depth) =>
    !!rest?.ignore || (a.length === b.length && !unmatched(a, b, rest, depth).added.length),
  diff(a, b, ops, at, form, depth) {
    const { rest, key } = form;
    const sorted = key !== undefined && inOrderOf(a, b, key);
    if (sorted) diffKeyed(a, sorted, ops, at, key, diffBy.bind(undefined, rest), rest, depth);
    else diffMembers(a, b, ops, at, rest, depth);
  },
};

/** The elements of `b` in the order that their keys have in `a`, then the new ones, if keys tell all elements apart. */
function inOrderOf(a: unknown[], b: unknown[], by: NonNullable<Form['key']>): unknown[] | undefined {
  const [olds, news] = [a, b].map((array) => new Map(Array.from(array, (item) => [keyOf(item, by), item])));
  if (olds.size < a.length || news.size < b.length || olds.has(undefined) || news.has(undefined))
    return undefined;
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((key) =>
    news.has(key) ? [news.get(key)] : [],
  );
}

function diffMembers(
  a: unknown[],
  b: unknown[],
  ops: Operation[],
  at: string,
  schema: Schema | undefined,
  depth: number,
): void {
  const first = ops.length;
  const { removed, added } = unmatched(a, b, schema, depth);
  for (const x of removed)
    ops.push({ op: 'remove', path: `/${x}`, old: copy(schema, a[x], depth), unordered: true });
  for (const y of added)
    ops.push({ op: 'add', path: `/${y}`, value: copy(schema, b[y], depth), unordered: true });
  nest(ops, first, at);
}
