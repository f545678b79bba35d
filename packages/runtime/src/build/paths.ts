import { DeepError } from '../errors/deep-error.js';
import { escapeSegment, mayBeIndex, parsePointer } from '../patch/pointer.js';
import type { Path, SegmentKey } from '../patch/types.js';
import { segmentOf } from '../schema/key-text.js';

type KeyOf<C> = C extends ReadonlyMap<infer K, unknown> ? K : C extends ReadonlySet<infer M> ? M : keyof C;

type EntryOf<C, K> =
  C extends ReadonlyMap<unknown, infer V> ? V : C extends ReadonlySet<infer M> ? M : C[K & keyof C];

/** The path of an array's element. `'-'` is the place after the last one, where `add` appends. */
export function at<T, A extends readonly unknown[] | null | undefined>(
  array: Path<T, A>,
  index: number | '-',
): Path<T, NonNullable<A>[number]> {
  if (!mayBeIndex(`${index}`)) {
    throw new DeepError('INVALID_PATH', `an index of "${array}" is a whole number from 0, not ${index}`);
  }
  return withKeys(`${array}/${index}`, keysOf(array));
}

/**
 * The path of an entry of a record or a Map, or of a member of a Set. Text can't stand for a key that is neither a
 * string nor a number, and `-` would read as an append, so such a path is a `String` object that carries the key to the builders.
 */
export function key<T, C extends object | null | undefined, K extends KeyOf<NonNullable<C>>>(
  container: Path<T, C>,
  name: K,
): Path<T, EntryOf<NonNullable<C>, K>> {
  let keys = keysOf(container);
  if (name === '-' || (typeof name !== 'string' && typeof name !== 'number')) {
    keys = [...(keys ?? []), { at: parsePointer(`${container}`).length, is: name }];
  }
  return withKeys(`${container}/${escapeSegment(segmentOf(name))}`, keys);
}

/** The Map keys that a path from `key` carries, if any. */
export function keysOf(path: string): SegmentKey[] | undefined {
  return (path as { keys?: SegmentKey[] }).keys;
}

function withKeys<T, V>(path: string, keys: SegmentKey[] | undefined): Path<T, V> {
  return (keys ? Object.assign(path, { keys }) : path) as Path<T, V>;
}
