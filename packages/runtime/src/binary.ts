import { decode, encode } from 'cborg';
import { DeepError } from './errors/deep-error.js';
import { escapeInvisible } from './errors/escape.js';
import { CBOR_OPTIONS, ChunkJoiner } from './formats/cbor.js';
import { fromStored, toStored, type StoredPatchOptions } from './formats/stored.js';
import { inputBytes } from './formats/text.js';
import type { Patch } from './patch/types.js';

/** Writes a patch as versioned CBOR, which holds all that `stringifyPatch` does. */
export function encodePatch<T>(patch: Patch<T>): Uint8Array {
  const stored = toStored(patch, true);
  // Without a sorter, properties keep their order. The encoder's own bytes may lie in a pool with other data.
  return new Uint8Array(withCBOR(() => encode(stored, { mapSorter: undefined })));
}

/** Reads what `encodePatch` wrote. Whatever the input, it gives a patch or a `DeepError`. */
export function decodePatch<T>(bytes: ArrayBufferView | ArrayBuffer, options?: StoredPatchOptions): Patch<T> {
  const input = inputBytes(bytes);
  const data = withCBOR(() => decode(input, { ...CBOR_OPTIONS, tokenizer: new ChunkJoiner(input) }));
  return fromStored(data, options);
}

function withCBOR<Result>(run: () => Result): Result {
  try {
    return run();
  } catch (cause) {
    // cborg recurses and has no limit of its own on nesting.
    if (cause instanceof RangeError)
      throw new DeepError('LIMIT_EXCEEDED', 'a value is nested too deeply', { cause });
    throw new DeepError('INVALID_ENCODING', escapeInvisible((cause as Error).message), { cause });
  }
}
