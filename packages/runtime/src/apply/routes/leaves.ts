// The ends of a type's route: what an operation does to the object or array that generated code has led it to.
// Each function either performs the operation and records its undo, or changes nothing and declines.
import type { Fields, Key, SegmentKey } from '../../patch/types.js';
import { keyOf, sameKey } from '../../schema/element-key.js';
import { hasOwn, isObject } from '../../values/fields.js';
import { sameStray } from '../../values/stray.js';
import { CHUNK } from '../containers/chunked-list.js';
import { claim, type Effect, owns, type Pass } from '../pass.js';
import type { Step } from '../route.js';

/** Whether an object must be copied before a write. `original` stood at its position before the patch. */
export function mustCopy(pass: Pass, target: object, original: unknown): boolean {
  return pass.isCopying && (target === original || (pass.isShifted && !owns(pass, target)));
}

function record(
  pass: Pass,
  effect: Effect,
  object: object,
  slot: string | number,
  old: unknown,
  value: unknown,
): void {
  pass.lastWrite = { effect, object, slot, old, value, previous: pass.lastWrite };
  if (pass.isCopying && isObject(value) && !pass.from) claim(pass, value);
}

/** Whether a strict patch agrees with what an operation overwrites. Where it may not, the general way decides. */
function isExpected({ isStrict, operation }: Pass, old: unknown): boolean {
  return !isStrict || sameStray(old, operation.old);
}

/** Readies the replacement of a property that exists by a primitive, which the caller then assigns. */
export function replaces(pass: Pass, target: object, { name }: Step, old: unknown): boolean {
  if (old === undefined || !isExpected(pass, old)) return false;
  if (!pass.isCopying) record(pass, 'set', target, name, old, null);
  return true;
}

/** Writes or removes a property or a record's entry. `value` is a checked copy, or `undefined` for none. */
export function editProperty(
  pass: Pass,
  target: Fields,
  { name }: Step,
  value: unknown,
  isOptional?: boolean,
): boolean {
  const { op } = pass.operation;
  const isOwn = hasOwn(target, name);
  const old = isOwn ? target[name] : undefined;
  if (op === 'remove') {
    const descriptor = isOptional && Object.getOwnPropertyDescriptor(target, name);
    if (!descriptor || !descriptor.configurable || !descriptor.writable) return false;
    pass.hasEmptied = true;
  } else if (value === undefined) return false;
  if ((old === undefined && (op !== 'add' || (!isOwn && name in target))) || !isExpected(pass, old))
    return false;
  record(pass, isOwn ? 'set' : 'created', target, name, old, value);
  target[name] = value;
  return true;
}

/** Whether the element at a step is the one that some keys name there. `by` is the array's key, or `true` for any. */
function isNamed(
  keys: SegmentKey[] | undefined,
  array: unknown[],
  step: Step,
  by: Key | true | undefined,
): boolean {
  for (let index = 0; keys && index < keys.length; index++) {
    const key = keys[index];
    if (key.at !== step.depth) continue;
    const isVisible = key.by !== undefined && (by === true || sameKey(key.by, by));
    return isVisible && key.is !== undefined && keyOf(array[step.index], key.by!) === key.is;
  }
  return true;
}

/** Whether a step leads to the element at its index. If a key names another, the general way searches for it. */
export function leadsTo({ operation, from }: Pass, array: unknown[], step: Step, by?: Key | true): boolean {
  const isSource = !from || isNamed(operation.fromKeys, array, step, by);
  return step.index >= 0 && isNamed(operation.keys, array, step, by) && isSource;
}

/** Replaces, inserts, removes or moves an element. `value` is a checked copy, or `undefined` for none. */
export function editArray(
  pass: Pass,
  array: unknown[],
  step: Step,
  value: unknown,
  by?: Key | true,
): boolean {
  const { op, keys, fromKeys } = pass.operation;
  const source = pass.from ?? step;
  const old = op === 'add' || source.index < 0 ? undefined : array[source.index];
  if (op !== 'add' && (old === undefined || !isNamed(pass.from ? fromKeys : keys, array, source, by)))
    return false;
  if (!isExpected(pass, pass.from ? undefined : old)) return false;
  if (op !== 'replace') return resize(pass, array, step, old, pass.from ? old : value);
  if (value === undefined) return false;
  record(pass, 'set', array, step.index, old, value);
  array[step.index] = value;
  return true;
}

/** Takes `old` out of an array, if there is one, and puts `value` in, unless the operation only removes. */
function resize(pass: Pass, array: unknown[], { name, index }: Step, old: unknown, value: unknown): boolean {
  const source = pass.from?.index ?? index;
  const length = array.length - +(old !== undefined);
  if (name === '-') index = length;
  const isMissing = value === undefined && pass.operation.op !== 'remove';
  // The general way counts what shifting a big array costs, and holds it in chunks if that is too much.
  const isSlow = length - Math.min(index, old === undefined ? index : source) > 2 * CHUNK;
  if (isMissing || index < 0 || index > length || isSlow || !Object.isExtensible(array)) return false;
  pass.isShifted = true;
  if (old !== undefined) {
    if (source === length) array.pop();
    else array.splice(source, 1);
    record(pass, 'removed', array, source, old, undefined);
  }
  if (value !== undefined) {
    if (index === length) array.push(value);
    else array.splice(index, 0, value);
    record(pass, 'inserted', array, index, undefined, value);
  }
  return true;
}
