import { DeepError } from '../errors.js';
import { escapeSegment } from '../pointer.js';
import type { Path } from '../types.js';

type KeyOf<C> = C extends ReadonlyMap<infer K, unknown> ? K : C extends ReadonlySet<infer M> ? M : keyof C;

type EntryOf<C, K> =
  C extends ReadonlyMap<unknown, infer V> ? V : C extends ReadonlySet<infer M> ? M : C[K & keyof C];

/** The path of an array's element. `'-'` is the place after the last one, where `add` appends. */
export function at<T, A extends readonly unknown[] | null | undefined>(
  array: Path<T, A>,
  index: number | '-',
): Path<T, NonNullable<A>[number]> {
  if (!/^(\d+|-)$/.test(`${index}`)) {
    throw new DeepError('INVALID_PATH', `an index of "${array}" is a whole number from 0, not ${index}`);
  }
  return `${array}/${index}` as Path<T, NonNullable<A>[number]>;
}

/** The path of an entry of a record or a Map, or of a member of a Set. */
export function key<T, C extends object | null | undefined, K extends KeyOf<NonNullable<C>>>(
  container: Path<T, C>,
  name: K,
): Path<T, EntryOf<NonNullable<C>, K>> {
  return `${container}/${escapeSegment(name as string)}` as Path<T, EntryOf<NonNullable<C>, K>>;
}
