import type { Patch } from '../patch/types.js';
import { checkPatch, failAt, isDataObject } from './check.js';
import { readJSON } from './json.js';
import { fromStored, toStored, type StoredPatchOptions } from './stored.js';
import type { TextOrBytes } from './text.js';

/** Writes a patch as versioned JSON that loses nothing: Date, Map, Set, bigint, NaN, bytes, registered classes. */
export function stringifyPatch<T>(patch: Patch<T>): string {
  return JSON.stringify(toStored(patch));
}

/** Reads what `stringifyPatch` or `JSON.stringify` wrote. Whatever the input, it gives a patch or a `DeepError`. */
export function parsePatch<T>(input: TextOrBytes, options?: StoredPatchOptions): Patch<T> {
  const data = readJSON(input);
  if (Array.isArray(data)) failAt('the patch')('an array is read by fromJSONPatch');
  return isDataObject(data) && 'version' in data ? fromStored(data, options) : checkPatch(data, options);
}
