// A short operation can stand for much work on a big target. Whatever a patch's own size doesn't bound is counted.
import { copyWhole } from '../guided/copy.js';
import { equalWith } from '../guided/same.js';
import { MAX_COPIED } from '../limits.js';
import type { Schema } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { childrenOf } from '../values/reach.js';
import { refuse } from './failures.js';
import { type Run, settled } from './run.js';

/** What reading a value counts for, where copying it counts for 1. */
export const READING = 1 / 8;

/** Counts work, and ends the patch past the limit. */
export function spend(run: Run, amount: number): void {
  if ((run.spent += amount) > MAX_COPIED)
    refuse('LIMIT_EXCEEDED', 'the patch copies or reads too many values');
}

/** A copy of a part of the target. Only the copy is counted, so the limit tells nothing of what is ignored. */
export function countedCopy(run: Run, schema: Schema | undefined, value: unknown, rate = 1): unknown {
  const visible = copyWhole(schema, settled(run, value));
  const seen = new Set<unknown>();
  const pending = [visible];
  while (pending.length) {
    const item = pending.pop();
    const size = typeof item === 'string' ? item.length : (item as ArrayBuffer | undefined)?.byteLength;
    spend(run, rate * (1 + (typeof size === 'number' && size > 0 ? Math.floor(size / 64) : 0)));
    if (!isObject(item) || seen.has(item)) continue;
    seen.add(item);
    for (const [name, child] of childrenOf(item)) {
      spend(run, rate * (name.length >> 6));
      pending.push(child);
    }
  }
  return visible;
}

/** Compares a part of the target with a value from the patch. If they are equal, that took no more than its size. */
export function isEqual(run: Run, schema: Schema | undefined, value: unknown, operand: unknown): boolean {
  if (isObject(value) && isObject(operand)) settled(run, value);
  if (equalWith(schema, value, operand)) return true;
  if (isObject(value) && isObject(operand)) countedCopy(run, schema, value, READING);
  return false;
}
