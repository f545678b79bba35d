// A walk first takes its data for a tree, which costs nothing to track. If that meets a cycle, it starts again as
// a graph. The `depth` argument tells which: a graph's depths count from GRAPH.
import { DeepError } from '../errors/deep-error.js';
import { MAX_DEPTH } from '../errors/limits.js';

/** Down to this depth a walk doesn't call `watch`. The emitter writes the same number into routines. */
export const SHALLOW = 32;

/** The depth of the root in a walk that tracks what it has seen. */
export const GRAPH = 1 << 20;

/** The objects on the way from depth SHALLOW to the current one. */
let trail: unknown[] = [];

/** The error for a value that nests past the limit. It also sends a tree walk on to the graph walk. */
export function tooDeep(): DeepError {
  return new DeepError('LIMIT_EXCEEDED', `a value nests over ${MAX_DEPTH} deep`);
}

/** Stops a walk that has gone too deep or, in a tree walk, is going round a cycle. */
export function watch(value: object, depth: number): void {
  if (depth % GRAPH > MAX_DEPTH) throw tooDeep();
  if (depth >= GRAPH) return;
  // Floyd's method: on a cycle, some object equals the one half as far down.
  if (trail[(depth - SHALLOW) >> 1] === value) throw tooDeep();
  trail[depth - SHALLOW] = value;
}

/** Lets go of the objects that `watch` holds. */
export function endWalk(): void {
  if (trail.length) trail = [];
}

/** Whether an error is `tooDeep`, or the engine's own stack overflow. */
export function isTooDeep(error: unknown): boolean {
  return /nests over|call stack|much recursion/.test((error as Error | undefined)?.message ?? '');
}
