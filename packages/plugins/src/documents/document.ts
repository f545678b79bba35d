// A file of any of the formats, as data that can be saved back into its text.
import { changeOf, type Member, type Trace } from '../../../runtime/src/for-plugins.js';
import { DeepError } from '../../../runtime/src/index.js';

/** A file, read. */
export interface Document {
  value: unknown;
  /** The file's text with `after` in place of `value`. `trace` says what the patch did. */
  rewrite(trace: Trace, after: unknown): string;
  /** Whether the format has `.inf` and `.nan`. */
  hasInfinity?: boolean;
}

/** The members of a file that is a list of records or documents. */
export function recordsOf(name: string, trace: Trace, after: unknown): Member[] {
  if (!Array.isArray(after))
    throw new DeepError('NOT_JSON', `${name} is a list of records, so the result must be an array`);
  const change = changeOf(trace, after);
  return Array.isArray(change) ? change : after.map((value, slot) => ({ slot, value, trace: { value } }));
}
