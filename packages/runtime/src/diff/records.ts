import { escapeSegment } from '../patch/pointer.js';
import type { Fields, Operation } from '../patch/types.js';
import { hasOwn, isObject, own } from '../values/fields.js';
import { type DiffRoutine, nest } from './steps.js';

/** Diffs the entries of two records that stand at `at`. Without `isEntry`, every name is one. */
export function diffEntries(
  a: Fields,
  b: Fields,
  ops: Operation[],
  at: string,
  diff: DiffRoutine,
  depth: number,
  isEntry?: (name: string) => boolean,
): void {
  const names = Object.keys(b);
  // While both list the same names in the same order, `b` is known to own each. See `own` on `b[name]`.
  let inStep = 0;
  for (const name in a) {
    if (!hasOwn(a, name)) continue;
    const before = a[name];
    const after = names[inStep] === name ? b[names[inStep++]] : own(b, name);
    if (before === after || (isEntry && !isEntry(name))) continue;
    if (isObject(before) && isObject(after)) {
      const start = ops.length;
      diff(before, after, ops, '', depth);
      if (ops.length === start) continue;
      nest(ops, start, `/${escapeSegment(name)}`);
      nest(ops, start, at);
    } else diff(before, after, ops, at + '/' + escapeSegment(name), depth);
  }
  for (; inStep < names.length; inStep++) {
    const name = names[inStep];
    if (hasOwn(a, name) || b[name] === undefined || (isEntry && !isEntry(name))) continue;
    diff(undefined, b[name], ops, at + '/' + escapeSegment(name), depth);
  }
}
