import type { Schema } from '../schema/schema.js';
import type { Operation, Patch } from '../patch/types.js';
import { GRAPH } from '../values/depth.js';
import { graph } from '../values/graph.js';
import { reach } from '../values/reach.js';
import { replaceValue } from './steps.js';

/**
 * Makes the patch for a diff of graphs. A change to an object shows at every path that leads to it, which is right
 * only if the objects of `a` and `b` pair off one to one. Otherwise the root is replaced.
 */
export function settleCycles<T>(schema: Schema, a: T, b: T, ops: Operation[]): Patch<T> {
  if (!ops.length) return { ops };
  if (pairsOff(a, b)) return { ops, cyclic: true };
  const whole: Operation[] = [];
  replaceValue(whole, '', a, b, schema, GRAPH);
  return { ops: whole, cyclic: true };
}

function pairsOff(a: unknown, b: unknown): boolean {
  const { partners, pairs, namedKeys } = graph;
  const [inA, inB, inKeys] = [reach(a), reach(b), reach(namedKeys)];
  const sourceOf = new Map<object, object>();
  for (const [source, [[other], second]] of partners) {
    if (second || sourceOf.has(other) || inB.has(source) || inA.has(other)) return false;
    // Such a key may change as the patch or its reverse is applied, and then no operation could find it.
    if (inKeys.has(source) || inKeys.has(other)) return false;
    sourceOf.set(other, source);
  }
  // What was only compared, such as a Set's member, must not tie an object to a second counterpart.
  return [...pairs].every(([source, others]) =>
    others.every(([other]) => sourceOf.get(other) === (partners.has(source) ? source : undefined)),
  );
}
