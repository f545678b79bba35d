import { diffArrays } from '../diff/arrays.js';
import { diffEntry, nest, replaceValue } from '../diff/steps.js';
import { diffBy } from '../guided/diff.js';
import type { Fields, Operation } from '../types.js';
import { SHALLOW, watch } from '../values/depth.js';
import { hasOwn, isLiteral, isObject, own } from '../values/fields.js';
import { anything } from './anything.js';
import { equalAny } from './equal.js';

/** Diffs two trees of no known type that aren't identical. Arrays and plain objects take the short way. */
export function diffAny(a: unknown, b: unknown, ops: Operation[], at: string, depth: number): void {
  if (!isObject(a) || !isObject(b)) {
    if (a === a || b === b) replaceValue(ops, at, a, b, anything, depth);
    return;
  }
  const areArrays = Array.isArray(a) && Array.isArray(b);
  if (!areArrays && !(isSimple(a) && isSimple(b))) return diffBy(anything, a, b, ops, at, depth);
  if (depth > SHALLOW) watch(a, depth);
  if (areArrays) return diffArrays(a, b, ops, at, equalAny, diffAny, anything, depth + 1);
  const start = ops.length;
  diffFields(a, b, ops, depth + 1);
  nest(ops, start, at);
}

function isSimple(value: object): boolean {
  return isLiteral(value) && !Object.getOwnPropertySymbols(value).length;
}

function diffFields(a: Fields, b: Fields, ops: Operation[], depth: number): void {
  const names = Object.keys(b);
  let position = 0;
  let isInStep = true;
  for (const name in a) {
    if (!hasOwn(a, name)) continue;
    // While both list the same names in the same order, `b` is known to own each.
    isInStep &&= names[position++] === name;
    const before = a[name];
    const after = isInStep ? b[name] : own(b, name);
    if (before !== after) diffEntry(before, after, ops, name, diffAny, depth);
  }
  if (isInStep && position === names.length) return;
  for (const name of names)
    if (b[name] !== undefined && !hasOwn(a, name)) diffEntry(undefined, b[name], ops, name, diffAny, depth);
}
