import { MAX_COPIED } from '../limits.js';
import type { Schema } from '../schema/schema.js';
import type { ApplyOptions, Operation } from '../types.js';
import { isObject } from '../values/fields.js';
import { childrenOf } from '../values/reach.js';
import type { ChunkedList } from './containers/chunked-list.js';
import { type Failure, quote, refuse } from './failures.js';
import type { Recheck } from './rechecks.js';

/** The state of one patch being applied. The maps are made when first needed. */
export interface Run {
  schema: Schema;
  holder: { root: unknown };
  options: ApplyOptions;
  validates: boolean;
  isStrict: boolean;
  /** The operation under way, and its position. */
  operation: Operation | undefined;
  index: number;
  /** Set where the target must stay as it is: the copies made so far, which may be written to. */
  owned: Set<object> | undefined;
  undos: (() => void)[];
  /** What is left to do once the patch has succeeded, or has been undone. */
  endings: ((isCommitted: boolean) => void)[];
  logs: string[];
  /** How many values have been copied within the target. */
  spent: number;
  /** How many levels `move` has taken values down. */
  sunk: number;
  /** Big arrays that are held in chunks, or the number of slow steps taken on them so far. */
  lists?: Map<object, ChunkedList | number>;
  /** For each object, the arrays inside it whose latest contents are only in their chunks. */
  stale?: Map<unknown, Set<ChunkedList>>;
  /** For each Map and Set, its keys by their text. */
  texts?: Map<object, Map<string, unknown[]>>;
  /** The Maps and Sets whose order has been noted. */
  ordered?: Set<object>;
  /** For each container, the protected values that were removed from it. */
  graves?: Map<object, Map<unknown, unknown>>;
  rechecks?: Map<object, Recheck>;
}

/** Undoes the writes after the first `mark`. */
export function undoTo({ undos }: Run, mark: number): void {
  while (undos.length > mark) undos.pop()!();
}

/** Brings a part of the target up to date, before something reads all of it. */
export function settled<V>({ stale }: Run, value: V): V {
  stale?.get(value)?.forEach((list) => list.flush());
  stale?.delete(value);
  return value;
}

/** Counts work that the patch's own size doesn't bound. */
export function spend(run: Run, amount: number): void {
  if ((run.spent += amount) > MAX_COPIED) {
    refuse('LIMIT_EXCEEDED', `the patch copies or searches over ${MAX_COPIED} values`);
  }
}

/** Counts a value that is about to be copied. */
export function spendOn(run: Run, value: unknown): void {
  const seen = new Set<unknown>();
  const pending = [value];
  while (pending.length) {
    const item = pending.pop();
    const size = typeof item === 'string' ? item.length : (item as ArrayBuffer | undefined)?.byteLength;
    spend(run, 1 + (typeof size === 'number' && size > 0 ? Math.floor(size / 64) : 0));
    if (!isObject(item) || seen.has(item)) continue;
    seen.add(item);
    for (const [name, child] of childrenOf(item)) {
      spend(run, name.length >> 6);
      pending.push(child);
    }
  }
}

/** A failure of the operation under way. */
export function failureOf({ operation, index }: Run, code: string, reason: string): Failure {
  const path = typeof operation?.path === 'string' ? operation.path : '';
  return {
    code,
    path,
    index,
    message: index < 0 ? reason : `operation ${index} at ${quote(path)}: ${reason}`,
  };
}
