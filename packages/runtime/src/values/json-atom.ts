import type { Fields } from '../patch/types.js';
import { isPlain } from './fields.js';

/** The string or number that an instance's `toJSON` gives, if it gives one. It tells a value object for few bytes. */
export function jsonAtomOf(value: object): string | number | undefined {
  const { toJSON } = value as Fields;
  const json: unknown = !isPlain(value) && typeof toJSON === 'function' ? toJSON.call(value) : undefined;
  return typeof json === 'string' || typeof json === 'number' ? json : undefined;
}
