import { defined, joined } from '../algebra/operations.js';
import type { Condition, Operation, Path } from '../patch/types.js';
import { keysOf } from './paths.js';

/** An operation on its way into `edit().with(...)`. */
export interface OperationBuilder<T> {
  /** The operation so far, as plain data. */
  readonly operation: Operation<T>;
  /** Skips the operation unless `condition` holds. Of several, all must hold. */
  if(condition: Condition<T>): OperationBuilder<T>;
  /** Skips the operation if `condition` holds. Of several, one is enough. */
  unless(condition: Condition<T>): OperationBuilder<T>;
}

/** Replaces the value at `path`, which must exist. `reverse` and strict patches need `old`. */
export function set<T, V>(path: Path<T, V>, value: NoInfer<V>, old?: NoInfer<V>): OperationBuilder<T> {
  return build('replace', path, { value }, old);
}

/** Inserts into an array, or writes a property or an entry. `old` is the value that it overwrites, if any. */
export function add<T, V>(path: Path<T, V>, value: NoInfer<V>, old?: NoInfer<V>): OperationBuilder<T> {
  return build('add', path, { value }, old);
}

/** Removes the value at `path`, which must exist. `reverse` and strict patches need `old`. */
export function remove<T, V>(path: Path<T, V>, old?: NoInfer<V>): OperationBuilder<T> {
  return build('remove', path, {}, old);
}

/** Removes the value at `from` and adds it at `to`. `old` is the value that it overwrites, if any. */
export function move<T, V, W>(from: Source<T, V, W>, to: Path<T, W>, old?: NoInfer<W>): OperationBuilder<T> {
  return build('move', to, sourceAt(from), old);
}

/** Adds a copy of the value at `from` at `to`. `old` is the value that it overwrites, if any. */
export function copy<T, V, W>(from: Source<T, V, W>, to: Path<T, W>, old?: NoInfer<W>): OperationBuilder<T> {
  return build('copy', to, sourceAt(from), old);
}

/** Fails the patch unless the value at `path` equals `value`. */
export function test<T, V>(path: Path<T, V>, value: NoInfer<V>): OperationBuilder<T> {
  return build('test', path, { value });
}

/** Sends `message` to the `logger` of `apply`, once the whole patch has succeeded. */
export function log<T>(message: string): OperationBuilder<T> {
  return build('log', '', { value: message });
}

/** A path whose value, where it is present, fits a `W`. */
type Source<T, V, W> = Path<T, V> &
  NoInfer<[Exclude<V, undefined>] extends [W] ? unknown : 'its value does not fit the destination'>;

function sourceAt(from: string): Partial<Operation> {
  return defined({ from: `${from}`, fromKeys: keysOf(from) });
}

function build<T>(
  op: Operation['op'],
  path: string,
  members: Partial<Operation>,
  old?: unknown,
): OperationBuilder<T> {
  return builderOf({ op, path: `${path}`, ...members, ...defined({ old, keys: keysOf(path) }) });
}

function builderOf<T>(operation: Operation<T>): OperationBuilder<T> {
  return {
    operation,
    if: (condition) => builderOf({ ...operation, if: joined('and', operation.if, condition) }),
    unless: (condition) => builderOf({ ...operation, unless: joined('or', operation.unless, condition) }),
  };
}
