// The versioned envelope that the text and the binary form of a patch share.
import { storedFormOf } from '../natures/stored-form.js';
import { StoredValue } from '../natures/stored.js';
import type { Operation, Patch } from '../patch/types.js';
import { checkPatch, failAt, isDataObject, type ParseOptions } from './check.js';
import { decodeValue } from './decode.js';
import { encodeValue } from './encode.js';
import type { Trail } from './encoding.js';

/** The options of `parsePatch` and `decodePatch`. */
export interface StoredPatchOptions extends ParseOptions {
  /** Accepts values with cycles. From a stranger, a few bytes of them can stand for a huge tree. */
  allowCycles?: boolean;
}

/** A patch as JSON data, with the version of the format. What couldn't be read back is refused now. */
export function toStored<T>(patch: Patch<T>, binary?: boolean): object {
  const { ops } = checkPatch(patch, { allowRegex: true });
  const explain = (trail: Trail): string =>
    trail[0] === 'ops' ? `, for the path ${JSON.stringify(ops[trail[1] as number].path)},` : '';
  let version = ops.some(needsVersion2) ? 2 : 1;
  const encoded = encodeValue(patch, binary, { explain, storedFormOf, onVersion2: () => (version = 2) });
  return { version, patch: encoded };
}

/** Whether a reader of version 1 would refuse an operation, or take it for another. */
function needsVersion2({ op, unordered, keys = [], fromKeys = [] }: Operation): boolean {
  return op === 'text' || !!unordered || [...keys, ...fromKeys].some(({ by }) => Array.isArray(by));
}

/** The patch in what `toStored` made. */
export function fromStored<T>(data: unknown, options: StoredPatchOptions | undefined): Patch<T> {
  if (!isDataObject(data) || (data.version !== 1 && data.version !== 2)) {
    failAt('the patch')('only format version 1 or 2 can be read', 'UNSUPPORTED_VERSION');
  }
  return checkPatch(
    decodeValue((data as { patch?: unknown }).patch, options?.allowCycles, storedValue),
    options,
  );
}

/** The object for a name and its data, or a stand-in that `apply` turns into a value object. */
function storedValue(name: string, data: unknown): object {
  if (name !== 'Headers' && name !== 'FormData') return new StoredValue(name, data);
  const bag = new globalThis[name]();
  for (const [key, value] of data as [string, string][]) bag.append(key, value);
  return bag;
}
