// Most patches only replace primitives. A writer does that by direct property access, and declines anything else.
// Then nothing has changed, and the whole patch takes the general way, which alone reports failures.
import type { Schema } from '../schema/schema.js';
import type { ApplyOptions, Fields, Operation, Patch } from '../types.js';
import { applyBy, patchedBy } from './apply.js';
import { routeOf, type Step } from './route.js';

/** Replaces a value in place and returns the old one, or declines by returning `undefined`. */
export type Writer = (target: unknown, step: Step, value: unknown) => unknown;

/** Returns `target` with a value replaced, or declines. It first copies a `target` that is still the `original`. */
export type Rewriter = (target: unknown, original: unknown, step: Step, value: unknown) => unknown;

/** Longer patches take the general way, which also enforces the limit on operations. */
const MAX_SHORT = 100_000;

function isSimple(patch: Patch<never>, options: ApplyOptions | undefined): boolean {
  return (
    !options &&
    Array.isArray(patch?.ops) &&
    patch.ops.length < MAX_SHORT &&
    patch.guard === undefined &&
    !patch.cyclic
  );
}

function simpleRoute(operation: Operation): Step | undefined {
  const isPlain =
    operation.if === undefined && operation.unless === undefined && operation.keys === undefined;
  return operation.op === 'replace' && isPlain ? routeOf(operation.path) : undefined;
}

/** Applies a patch in place, through `write` if it can. */
export function applyWith<T>(
  schema: Schema,
  write: Writer,
  target: T,
  patch: Patch<T>,
  options?: ApplyOptions,
): T {
  if (isSimple(patch as never, options)) {
    const { ops, strict } = patch;
    const olds = new Array<unknown>(ops.length);
    let done = 0;
    try {
      for (; done < ops.length; done++) {
        const operation = ops[done];
        const step = simpleRoute(operation);
        const old = (olds[done] = step && write(target, step, operation.value));
        if (old === undefined || (strict && old !== operation.old)) break;
      }
      if (done === ops.length) return target;
    } catch {
      // The general way will meet the same fault, and report it.
    }
    for (; done >= 0; done--) if (olds[done] !== undefined) restore(target, ops[done].path, olds[done]);
  }
  return applyBy(schema, target, patch, options);
}

function restore(target: unknown, path: string, old: unknown): void {
  let step = routeOf(path)!;
  for (; step.next; step = step.next) target = (target as Fields)[step.name];
  (target as Fields)[step.name] = old;
}

/** Applies a patch to a copy, through `rewrite` if it can. */
export function patchedWith<T>(
  schema: Schema,
  rewrite: Rewriter,
  value: T,
  patch: Patch<T>,
  options?: ApplyOptions,
): T {
  if (isSimple(patch as never, options) && !patch.strict) {
    const { ops } = patch;
    let result: unknown = value;
    try {
      for (let index = 0; result && index < ops.length; index++) {
        const step = simpleRoute(ops[index]);
        result = step && rewrite(result, value, step, ops[index].value);
      }
      if (result) return result as T;
    } catch {
      // As above.
    }
  }
  return patchedBy(schema, value, patch, options);
}
