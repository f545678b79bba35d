// The versioned envelope that the text and the binary form of a patch share.
import type { Patch } from '../patch/types.js';
import { checkPatch, failAt, isDataObject, type ParseOptions } from './check.js';
import { decodeValue } from './decode.js';
import { encodeValue } from './encode.js';

const VERSION = 1;

/** The options of `parsePatch` and `decodePatch`. */
export interface StoredPatchOptions extends ParseOptions {
  /** Accepts values with cycles. From a stranger, a few bytes of them can stand for a huge tree. */
  allowCycles?: boolean;
}

/** A patch as JSON data, with the version of the format. What couldn't be read back is refused now. */
export function toStored<T>(patch: Patch<T>, binary?: boolean): object {
  return { version: VERSION, patch: encodeValue(checkPatch(patch, { allowRegex: true }), binary) };
}

/** The patch in what `toStored` made. */
export function fromStored<T>(data: unknown, options: StoredPatchOptions | undefined): Patch<T> {
  if (!isDataObject(data) || data.version !== VERSION) {
    failAt('the patch')(`only format version ${VERSION} can be read`, 'UNSUPPORTED_VERSION');
  }
  return checkPatch(decodeValue((data as { patch?: unknown }).patch, options?.allowCycles), options);
}
