import { diffRows } from '../diff/rows.js';
import { diffEntries } from '../diff/records.js';
import { plainRows } from '../diff/pairing.js';
import { diffPrimitive, replaceValue } from '../diff/steps.js';
import { diffBy } from '../diff/walk.js';
import type { Operation } from '../patch/types.js';
import { SHALLOW, watch } from '../values/depth.js';
import { hasNoSymbols, isData, isLiteral, isObject } from '../values/fields.js';
import { anything, equalAny } from './anything.js';

/** Diffs two trees of no known type that aren't identical. Arrays and plain objects take the short way. */
export function diffAny(a: unknown, b: unknown, ops: Operation[], at: string, depth: number): void {
  if (!isObject(a) || !isObject(b)) {
    if (!isObject(a) && !isObject(b)) diffPrimitive(a, b, ops, at);
    else replaceValue(ops, at, a, b, anything, depth);
  } else if (Array.isArray(a) && Array.isArray(b)) {
    if (depth > SHALLOW) watch(a, depth);
    diffRows(a, b, ops, at, equalAny, diffAny, anything, depth + 1, plainRows);
  } else if (
    isData(a) &&
    isLiteral(b) &&
    typeof a.toJSON !== 'function' &&
    hasNoSymbols(a) &&
    hasNoSymbols(b)
  ) {
    if (depth > SHALLOW) watch(a, depth);
    diffEntries(a, b, ops, at, diffAny, depth + 1);
  } else diffBy(anything, a, b, ops, at, depth);
}
