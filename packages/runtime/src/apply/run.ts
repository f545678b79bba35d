import type { Schema } from '../schema/schema.js';
import type { ApplyOptions, Operation } from '../patch/types.js';
import type { ChunkedList } from './containers/chunked-list.js';
import { type Failure, quote } from './failures.js';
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
  /** How many values have been copied within the target, and a share of those read. */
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

/** The state before the first operation. With `owned`, `root` stays as it is. */
export function createRun(
  schema: Schema,
  root: unknown,
  options: ApplyOptions,
  owned: Run['owned'],
  isStrict = false,
): Run {
  return {
    schema,
    holder: { root },
    options,
    validates: options.validate !== false && !(schema.any && !schema.objectsOnly),
    isStrict,
    operation: undefined,
    index: -1,
    owned,
    undos: [],
    endings: [],
    logs: [],
    spent: 0,
    sunk: 0,
  };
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
