// Arrays whose order means nothing.
import type { Fields, Operation } from '../patch/types.js';
import { keyOf } from '../schema/element-key.js';
import { segmentOf } from '../schema/key-text.js';
import { childOf, type Form, formOf, type Schema, type Unordered } from '../schema/schema.js';
import { GRAPH, SHALLOW, watch } from '../values/depth.js';
import { isObject } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { hasHooks } from '../values/hooks.js';
import { copy } from '../walks/copy.js';
import { fieldOf, namesOf, same } from '../walks/same.js';
import { diffKeyed } from './keyed.js';
import { nest } from './steps.js';
import { diffBy } from './walk.js';

/** How many levels of an element go into its hash, where the data has cycles. */
const GRAPH_LEVELS = 2;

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
  if (olds.size < a.length || news.size < b.length || olds.has(undefined) || news.has(undefined)) return undefined;
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((key) => (news.has(key) ? [news.get(key)] : []));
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
  for (const x of removed) ops.push({ op: 'remove', path: `/${x}`, old: copy(schema, a[x], depth), unordered: true });
  for (const y of added) ops.push({ op: 'add', path: `/${y}`, value: copy(schema, b[y], depth), unordered: true });
  nest(ops, first, at);
}

/** The indexes of the elements that have no equal in the other array: falling for `a`, and rising for `b`. */
function unmatched(
  a: unknown[],
  b: unknown[],
  schema: Schema | undefined,
  depth: number,
): { removed: number[]; added: number[] } {
  let start = 0;
  while (start < a.length && start < b.length && same(schema, a[start], b[start], depth)) start++;
  const hash = (element: unknown): number => hashOf(schema, element, depth, depth < GRAPH ? -1 : GRAPH_LEVELS);
  const byHash = new Map<number, number[]>();
  for (let x = a.length - 1; x >= start; x--) ensure(byHash, hash(a[x]), () => []).push(x);

  const added: number[] = [];
  for (let y = start; y < b.length; y++) {
    const indexes = byHash.get(hash(b[y])) ?? [];
    const found = indexes.findLastIndex((x) => same(schema, a[x], b[y], depth));
    if (found < 0) added.push(y);
    else indexes.splice(found, 1);
  }
  return { removed: [...byHash.values()].flat().sort((x, y) => y - x), added };
}

/** A number that is the same for values which a schema takes for equal. It looks `levels` deep, or all the way. */
function hashOf(schema: Schema | undefined, raw: unknown, depth: number, levels: number): number {
  if (!schema || schema.ignore) return 0;
  const value = schema.revive ? schema.revive(raw) : raw;
  if (!isObject(value)) return typeof value === 'function' ? 1 : hashText(String(value));
  const form = formOf(schema, value);
  if (!form || !levels || form.rest?.ignore || (form.instance && hasHooks(value))) return 1;
  if (depth > SHALLOW) watch(value, depth);

  let sum = 0;
  const add = (child: Schema | undefined, item: unknown, label: number): void => {
    if (item !== undefined && child && !child.ignore)
      sum = (sum + mix(mix(label) ^ hashOf(child, item, depth + 1, levels - 1))) | 0;
  };
  if (form.array) {
    (value as object as unknown[]).forEach((item, index) =>
      add(childOf(form, index), item, schema.unordered ? 0 : index),
    );
  } else if (!form.kind) {
    for (const name of namesOf(form, value, value))
      add(childOf(form, name), fieldOf(form, value as Fields, name), hashText(name));
  } else if (!form.rest) return hashText(ArrayBuffer.isView(value) ? bytesOf(value) : segmentOf(value));
  else if (!form.props) (value as object as Set<unknown>).forEach((item) => add(form.rest, item, 0));
  return sum;
}

/** The start of a typed array, as text. */
function bytesOf(view: ArrayBufferView): string {
  return `${Array.prototype.slice.call(view, 0, 64)}`;
}

function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

function mix(number: number): number {
  const product = Math.imul(number ^ (number >>> 16) ^ 0x5bd1e995, 0x85ebca6b);
  return product ^ (product >>> 13);
}
