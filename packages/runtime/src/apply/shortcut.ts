// Most patches only replace primitives, and need none of the general way's state. If an operation needs more, what
// was written is taken back, and the whole patch takes the general way, which alone reports failures.
import { MAX_OPERATIONS } from '../errors/limits.js';
import type { Schema } from '../schema/schema.js';
import type { ApplyOptions, Operation, Patch } from '../patch/types.js';
import { isObject } from '../values/fields.js';
import { applyBy, patchedBy } from './apply.js';
import { routeOf, type Step } from './route.js';
import { restore, simpleRoute, type Writer } from './writer.js';

/** Returns `target` with a value replaced, or declines. It first copies a `target` that is still the `original`. */
type Rewriter = (target: unknown, original: unknown, step: Step, value: unknown) => unknown;

/** From this length on, a patch is looked over first, since a late refusal would waste much work. */
const SCANNED = 8;

function isSimple(patch: Patch<unknown>, options: ApplyOptions | undefined): boolean {
  if (options || !Array.isArray(patch?.ops) || patch.guard !== undefined || patch.cyclic) return false;
  const { ops } = patch;
  return ops.length < SCANNED || (ops.length <= MAX_OPERATIONS && ops.every(replacesPrimitive));
}

function replacesPrimitive(operation: Operation): boolean {
  return operation?.op === 'replace' && !isObject(operation.value) && operation.keys === undefined;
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
    for (; done >= 0; done--)
      if (olds[done] !== undefined) restore(target, routeOf(ops[done].path)!, olds[done]);
  }
  return applyBy(schema, target, patch, options, write);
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
