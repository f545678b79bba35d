// A writer replaces a primitive by direct property access, and declines anything else.
import type { Fields, Operation } from '../patch/types.js';
import { routeOf, type Step } from './route.js';
import { type Run, settled } from './run.js';

/** Replaces a value in place and returns the old one, or declines by returning `undefined`. */
export type Writer = (target: unknown, step: Step, value: unknown) => unknown;

/** The path of an operation that a writer may be offered. */
export function simpleRoute(operation: Operation): Step | undefined {
  const isPlain =
    operation.if === undefined && operation.unless === undefined && operation.keys === undefined;
  return operation.op === 'replace' && isPlain ? routeOf(operation.path) : undefined;
}

/** Takes back what a writer wrote. */
export function restore(target: unknown, step: Step, old: unknown): void {
  for (; step.next; step = step.next) target = (target as Fields)[step.name];
  (target as Fields)[step.name] = old;
}

/** Offers one operation of a run to a writer, and tells whether that has performed it. */
export function writeWithin(run: Run, operation: Operation, write: Writer): boolean {
  // A writer knows nothing of arrays that are in chunks, or of objects that wait for a recheck.
  if (run.lists || run.rechecks) return false;
  const { root } = run.holder;
  try {
    const step = simpleRoute(operation);
    const old = step && write(root, step, operation.value);
    if (old === undefined) return false;
    if (run.isStrict && old !== operation.old) {
      restore(root, step!, old);
      return false;
    }
    run.undos.push(() => {
      // Later operations may have put an array on this path into chunks.
      settled(run, run.holder);
      run.lists = undefined;
      restore(root, step!, old);
    });
    return true;
  } catch {
    // The general way will meet the same fault, and report it.
    return false;
  }
}
