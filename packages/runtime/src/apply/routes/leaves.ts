// The ends of a type's route: what an operation does to the object or array that generated code has led it to.
// Each either performs the operation and gives its entry for the journal, or changes nothing and gives `undefined`.
import type { Fields, Key, SegmentKey } from '../../patch/types.js';
import { keyOf, sameKey } from '../../schema/element-key.js';
import { isObject } from '../../values/fields.js';
import { sameStray } from '../../values/stray.js';
import { CHUNK } from '../containers/chunked-list.js';
import { claim, type Pass } from '../pass.js';
import type { Step } from '../route.js';
import { Write } from './undo.js';

const NEAR = 16;

/** A copy that is to gain or lose a property. On Node 20, one from a plain spread takes ten times as long over that. */
export function copyToReshape(object: object): object {
  return { __proto__: Object.prototype, ...object };
}

/** `old`, unless a strict patch expects something else there. The general way then decides. */
export function expected(pass: Pass, old: unknown): unknown {
  return pass.isStrict && !sameStray(old, pass.details.old) ? undefined : old;
}

/** Whether a strict patch takes an operation to overwrite something, where it doesn't. */
function isMissed({ isStrict, details }: Pass): boolean {
  return !!isStrict && details.old !== undefined;
}

function replacement(
  pass: Pass,
  object: object,
  slot: string | number,
  old: unknown,
  value: unknown,
): unknown {
  return isObject(old) || isObject(value) ? new Write('set', object, slot, old, claim(pass, value)) : old;
}

/** Writes or removes a property or a record's entry. `value` is a checked copy, or `undefined` for none. */
export function editProperty(
  pass: Pass,
  target: Fields,
  { name, isOwnName }: Step,
  value: unknown,
  isOptional?: boolean,
): unknown {
  if (isOwnName === false) return undefined;
  const old = target[name];
  if (old === undefined) return addProperty(pass, target, name, value);
  if (expected(pass, old) === undefined) return undefined;
  if (value === undefined) return isOptional ? removeProperty(pass, target, name, old) : undefined;
  target[name] = value;
  return replacement(pass, target, name, old, value);
}

function addProperty(pass: Pass, target: Fields, name: string, value: unknown): Write | undefined {
  if (pass.details.op !== 'add' || value === undefined || name in target || isMissed(pass)) return undefined;
  target[name] = value;
  return new Write('created', target, name, undefined, claim(pass, value));
}

/** In the target itself, the property is only emptied, so that it keeps its position if the patch is undone. */
function removeProperty(pass: Pass, target: Fields, name: string, old: unknown): Write | undefined {
  if (pass.details.op !== 'remove') return undefined;
  if (pass.isCopying || pass.details.isFinal) delete target[name];
  else {
    const { configurable, writable } = Object.getOwnPropertyDescriptor(target, name)!;
    if (!configurable || !writable) return undefined;
    target[name] = undefined;
    pass.reshapes = 1;
  }
  return new Write('set', target, name, old, undefined);
}

/** Whether the element at a step is the one that some keys name there. `by` is the array's key, or `true` for any. */
function isNamed(keys: SegmentKey[], array: unknown[], step: Step, by: Key | true | undefined): boolean {
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (key.at !== step.depth) continue;
    const isVisible =
      key.by === by ? by !== undefined : key.by !== undefined && (by === true || sameKey(key.by, by));
    return isVisible && key.is !== undefined && keyOf(array[step.index], key.by!) === key.is;
  }
  return true;
}

/** Whether a step leads to the element at its index. If a key names another, the general way searches for it. */
export function leadsTo(
  { details: { keys, fromKeys } }: Pass,
  array: unknown[],
  step: Step,
  by?: Key | true,
): boolean {
  return (
    step.index >= 0 &&
    (keys === undefined || isNamed(keys, array, step, by)) &&
    (fromKeys === undefined || isNamed(fromKeys, array, step, by))
  );
}

/** Replaces, inserts, removes or moves an element. `value` is a checked copy, or `undefined` for none. */
export function editArray(
  pass: Pass,
  array: unknown[],
  step: Step,
  value: unknown,
  by?: Key | true,
): unknown {
  const { op, from } = pass.details;
  if (from !== undefined) return moveElement(pass, array, from, step, by);
  if (op === 'add') return insertElement(pass, array, step, value);
  const old = leadsTo(pass, array, step, by) ? expected(pass, array[step.index]) : undefined;
  if (old === undefined) return undefined;
  if (op === 'remove') return removeElement(pass, array, step.index, old);
  if (value === undefined) return undefined;
  array[step.index] = value;
  return replacement(pass, array, step.index, old, value);
}

/** Whether the elements from `index` on may shift. The general way counts what that costs in a big array. */
function mayShift(pass: Pass, array: unknown[], index: number, isAdding?: boolean): boolean {
  pass.isShifted = pass.isCopying;
  // Adding to an array that is closed throws before it changes anything.
  return (
    index >= 0 &&
    array.length - index < 2 * CHUNK &&
    (isAdding || !!pass.isCopying || Object.isExtensible(array))
  );
}

/** Takes an element to another index. Over a few steps a loop beats `splice`, but it would fill the holes on its way. */
function carry(array: unknown[], from: number, to: number): void {
  if (from === to) return;
  const element = array[from];
  const direction = from < to ? 1 : -1;
  // An observable array has a `splice` of its own, which reports one change.
  const most = array.splice === Array.prototype.splice ? NEAR : 0;
  for (let steps = 0; from !== to && steps < most && array[from + direction] !== undefined; steps++) {
    array[from] = array[(from += direction)];
  }
  array[from] = element;
  if (from !== to) array.splice(to, 0, array.splice(from, 1)[0]);
}

function insertElement(pass: Pass, array: unknown[], step: Step, value: unknown): Write | undefined {
  const index = step.name === '-' ? array.length : step.index;
  if (value === undefined || index > array.length || isMissed(pass) || !mayShift(pass, array, index, true))
    return undefined;
  array.push(value);
  carry(array, array.length - 1, index);
  return new Write('inserted', array, index, undefined, claim(pass, value));
}

function removeElement(pass: Pass, array: unknown[], index: number, old: unknown): Write | undefined {
  if (!mayShift(pass, array, index)) return undefined;
  carry(array, index, array.length - 1);
  array.pop();
  return new Write('removed', array, index, old, undefined);
}

function moveElement(
  pass: Pass,
  array: unknown[],
  from: Step,
  step: Step,
  by?: Key | true,
): Write | undefined {
  const { fromKeys } = pass.details;
  const index = step.name === '-' ? array.length - 1 : step.index;
  const isFound =
    from.index >= 0 && array[from.index] !== undefined && (!fromKeys || isNamed(fromKeys, array, from, by));
  if (
    !isFound ||
    index >= array.length ||
    isMissed(pass) ||
    !mayShift(pass, array, Math.min(index, from.index))
  )
    return undefined;
  carry(array, from.index, index);
  return new Write('moved', array, index, from.index, undefined);
}
