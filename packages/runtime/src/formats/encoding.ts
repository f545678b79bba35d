// What `encodeValue` and `decodeValue` agree on.
import { DeepError } from '../errors/deep-error.js';
import { MAX_DEPTH } from '../errors/limits.js';

/** The segments from the root to the value in hand, for messages. */
export type Trail = (string | number)[];

/** The names of the built-in error classes. */
export const ERROR_CLASS = /^(Eval|Range|Reference|Syntax|Type|URI|Aggregate)?Error$/;

/** Whether an object with these entries is a tag: it has one property, whose name starts with `$`. */
export function looksTagged(entries: [string, unknown][]): boolean {
  return entries.length === 1 && entries[0][0][0] === '$';
}

/** Throws past the limit on nesting, leaving room for the patch or delta around a value. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH + 4) throw new DeepError('LIMIT_EXCEEDED', `a value nests over ${MAX_DEPTH} deep`);
}
