import type { Condition, Patch } from '../types.js';

/** The same patch, made to fail wherever the target doesn't hold an operation's `old`. */
export function asStrict<T>(patch: Patch<T>): Patch<T> {
  return { ...patch, strict: true };
}

/** The same patch, made to fail unless `condition` holds. A guard that it already has must hold too. */
export function withGuard<T>(patch: Patch<T>, condition: Condition<NoInfer<T>>): Patch<T> {
  const { guard } = patch;
  if (!guard) return { ...patch, guard: condition };
  // A flat list, so that any number of guards stays within the limit on nesting.
  const earlier = guard.op === 'and' ? guard.conditions : [guard];
  return { ...patch, guard: { op: 'and', conditions: [...earlier, condition] } };
}

/** Whether a patch has no operations. */
export function isEmpty<T>(patch: Patch<T>): boolean {
  return patch.ops.length === 0;
}
