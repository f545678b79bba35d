import type { Condition, Patch } from '../patch/types.js';
import { joined } from './operations.js';

/** The same patch, made to fail wherever the target doesn't hold an operation's `old`. */
export function asStrict<T>(patch: Patch<T>): Patch<T> {
  return { ...patch, strict: true };
}

/** The same patch, made to fail unless `condition` holds. A guard that it already has must hold too. */
export function withGuard<T>(patch: Patch<T>, condition: Condition<NoInfer<T>>): Patch<T> {
  return { ...patch, guard: joined('and', patch.guard, condition) };
}

/** Whether a patch has no operations. */
export function isEmpty<T>(patch: Patch<T>): boolean {
  return patch.ops.length === 0;
}
