// The shortcut of `apply` and `patched` for values of no known type.
import type { Step } from '../apply/route.js';
import type { Fields } from '../patch/types.js';
import { hasOwn, isLiteral, isObject } from '../values/fields.js';
import { copyWide } from '../values/wide.js';

/** The child that a step names in an array or a plain object, or `undefined`. */
function childAt(target: unknown, { name, index }: Step): unknown {
  if (Array.isArray(target)) return index < 0 ? undefined : target[index];
  return isLiteral(target) && hasOwn(target, name) ? target[name] : undefined;
}

function isPrimitive(value: unknown): boolean {
  return value !== undefined && !isObject(value);
}

/** The `Writer` for any value. */
export function writeAny(target: unknown, step: Step, value: unknown): unknown {
  for (; step.next; step = step.next) target = childAt(target, step);
  const old = isPrimitive(value) ? childAt(target, step) : undefined;
  if (old !== undefined)
    (target as Fields)[step.index < 0 || !Array.isArray(target) ? step.name : step.index] = value;
  return old;
}

/** The `Rewriter` for any value. */
export function rewriteAny(target: unknown, original: unknown, step: Step, value: unknown): unknown {
  const child = childAt(target, step);
  if (child === undefined || !isPrimitive(value)) return undefined;
  const isArray = Array.isArray(target);
  const slot = isArray ? step.index : step.name;
  const next = step.next ? rewriteAny(child, (original as Fields)[slot], step.next, value) : value;
  if (next === undefined) return undefined;
  const copy = (target === original ? shallowCopy(target as object) : target) as Fields;
  copy[slot] = next;
  return copy;
}

function shallowCopy(value: object): object {
  return Array.isArray(value) ? value.slice() : (copyWide(value) ?? { ...value });
}
