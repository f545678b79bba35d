import { diffArrays } from '../diff/arrays.js';
import { type DiffRoutine, diffEntry, nest, nestUnder, replaceValue } from '../diff/steps.js';
import { diffBy } from '../guided/diff.js';
import type { Fields, Operation } from '../types.js';
import { SHALLOW, watch } from '../values/depth.js';
import { hasOwn, isLiteral, isObject, own } from '../values/fields.js';
import { anything } from './anything.js';
import { equalAny } from './equal.js';

/** Diffs two trees of no known type that aren't identical. Arrays and plain objects take the short way. */
export function diffAny(a: unknown, b: unknown, ops: Operation[], at: string, depth: number): void {
  routineFor(a, b)(a, b, ops, at, depth);
}

/** Choosing apart from calling saves a frame of the stack at each level. */
function routineFor(a: unknown, b: unknown): DiffRoutine {
  if (!isObject(a) || !isObject(b)) return diffLeaves;
  if (Array.isArray(a) && Array.isArray(b)) return diffElements as DiffRoutine;
  return isSimple(a) && isSimple(b) ? (diffFields as DiffRoutine) : diffOthers;
}

function isSimple(value: object): boolean {
  return isLiteral(value) && !Object.getOwnPropertySymbols(value).length;
}

function diffLeaves(a: unknown, b: unknown, ops: Operation[], at: string, depth: number): void {
  if (a === a || b === b) replaceValue(ops, at, a, b, anything, depth);
}

function diffOthers(a: unknown, b: unknown, ops: Operation[], at: string, depth: number): void {
  diffBy(anything, a, b, ops, at, depth);
}

function diffElements(a: unknown[], b: unknown[], ops: Operation[], at: string, depth: number): void {
  if (depth > SHALLOW) watch(a, depth);
  diffArrays(a, b, ops, at, equalAny, diffAny, anything, depth + 1);
}

function diffFields(a: Fields, b: Fields, ops: Operation[], at: string, depth: number): void {
  if (depth > SHALLOW) watch(a, depth);
  const start = ops.length;
  const names = Object.keys(b);
  // While both list the same names in the same order, `b` is known to own each.
  let inStep = 0;
  for (const name in a) {
    if (!hasOwn(a, name)) continue;
    const before = a[name];
    const after = names[inStep] === name ? (inStep++, b[name]) : own(b, name);
    if (before === after) continue;
    const first = ops.length;
    routineFor(before, after)(before, after, ops, '', depth + 1);
    if (ops.length > first) nestUnder(ops, first, name, true);
  }
  if (inStep < names.length) addFields(a, b, names.slice(inStep), ops, depth + 1);
  if (ops.length > start) nest(ops, start, at);
}

function addFields(a: Fields, b: Fields, names: string[], ops: Operation[], depth: number): void {
  for (const name of names) {
    if (!hasOwn(a, name) && b[name] !== undefined)
      diffEntry(undefined, b[name], ops, name, diffLeaves, depth);
  }
}
