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
  return patchIn(
    readJSON(input, (data) => (isStored(data) ? 4 : 3)),
    options,
  );
}

/** The patch in JSON data that is parsed already. */
export function patchIn<T>(data: unknown, options?: StoredPatchOptions): Patch<T> {
  if (Array.isArray(data)) failAt('the patch')('an array is read by fromJSONPatch');
  return isStored(data) ? fromStored(data, options) : checkPatch(data, options);
}

function isStored(data: unknown): boolean {
  return isDataObject(data) && 'version' in data;
}
