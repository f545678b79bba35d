import { isObject, own } from '../values/fields.js';
import { atomOf } from './key-text.js';

/** What identifies an element of a keyed array, or `undefined` where it has no usable key. */
export function keyOf(element: unknown, by: string): unknown {
  if (!isObject(element)) return undefined;
  const key = own(element, by);
  if (typeof key === 'string') return key;
  const atom = atomOf(key);
  return Object(atom) === atom || atom !== atom || typeof atom === 'symbol' ? undefined : atom;
}
