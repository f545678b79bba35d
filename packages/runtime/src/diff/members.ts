// Matches equal elements wherever they stand, in linear time.
import type { Fields } from '../patch/types.js';
import { segmentOf } from '../schema/key-text.js';
import { childOf, formOf, type Schema } from '../schema/schema.js';
import { GRAPH, SHALLOW, watch } from '../values/depth.js';
import { isObject } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { hasHooks } from '../values/hooks.js';
import { fieldOf, namesOf, same } from '../walks/same.js';
import { hashText, mix } from './hash.js';

/** How many levels of an element go into its hash, where the data has cycles. */
const GRAPH_LEVELS = 2;

/** The indexes of the elements that have no equal in the other array: falling for `a`, and rising for `b`. */
export function unmatched(
  a: unknown[],
  b: unknown[],
  schema: Schema | undefined,
  depth: number,
): { removed: number[]; added: number[] } {
  let start = 0;
  while (start < a.length && start < b.length && same(schema, a[start], b[start], depth)) start++;
  const hash = (element: unknown): number =>
    hashOf(schema, element, depth, depth < GRAPH ? -1 : GRAPH_LEVELS);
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
  if (!form || !levels || form.rest?.ignore) return 1;
  if ((form.instance && hasHooks(value)) || form.natureOf?.(value)?.same) return hashText(segmentOf(value));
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
