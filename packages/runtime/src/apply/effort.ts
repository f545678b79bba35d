// A short operation can stand for much work on a big target. Whatever a patch's own size doesn't bound is counted.
import { copyWhole } from '../walks/copy.js';
import { equalWith, same } from '../walks/same.js';
import { MAX_COPIED } from '../errors/limits.js';
import type { Schema } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { childrenOf } from '../values/reach.js';
import { WIDE } from '../values/wide.js';
import { refuse } from './failures.js';
import { type Run, settled } from './run.js';

/** What reading a value counts for, where copying it counts for 1. */
export const READING = 1 / 4;

/** Counts work, and ends the patch past the limit. */
export function spend(run: Run, amount: number): void {
  if ((run.spent += amount) > MAX_COPIED)
    refuse('LIMIT_EXCEEDED', 'the patch copies or reads too many values');
}

/** A copy of a part of the target. Only the copy is counted, so the limit tells nothing of what is ignored. */
export function countedCopy(run: Run, schema: Schema | undefined, value: unknown, rate = 1): unknown {
  const visible = copyWhole(schema, settled(run, value));
  spend(run, costOf(visible, rate));
  return visible;
}

/** What a value counts for, at `rate` for each value in it and for every 64 characters or bytes. */
function costOf(root: unknown, rate: number): number {
  const objects = new Set<object>();
  let cost = 0;
  const count = (item: unknown, weight: number): void => {
    const length = typeof item === 'string' ? item.length : (item as ArrayBuffer | undefined)?.byteLength;
    cost += weight + rate * (typeof length === 'number' && length > 0 ? Math.floor(length / 64) : 0);
    if (isObject(item) && !ArrayBuffer.isView(item)) objects.add(item);
  };
  count(root, rate);
  for (const object of objects) {
    if (Array.isArray(object)) {
      for (const element of object) count(element, rate);
      continue;
    }
    const children = childrenOf(object);
    // A hash table takes as long to read as to copy.
    const weight = children.length < WIDE ? rate : 1;
    for (const [name, child] of children) count(child, weight + rate * (name.length >> 6));
  }
  return cost;
}

/** Compares a part of the target with a value from the patch. If they are equal, that took no more than its size. */
export function isEqual(run: Run, schema: Schema | undefined, value: unknown, operand: unknown): boolean {
  if (!isObject(value) || !isObject(operand)) return same(schema, value, operand);
  if (equalWith(schema, settled(run, value), operand)) return true;
  countedCopy(run, schema, value, READING);
  return false;
}
