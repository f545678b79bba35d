import { DeepError } from '../errors/deep-error.js';
import { bytesOf } from '../kinds/bytes.js';
import { tagOf } from '../values/tag.js';

/** What the parsers read: text, or the bytes of a file or a request. */
export type TextOrBytes = string | ArrayBufferView | ArrayBuffer;

/** Whether a value is a typed array, a `DataView` or a buffer. */
export function isBytes(value: unknown): value is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(value) || tagOf(value) === 'ArrayBuffer';
}

/** The bytes that a parser was given. */
export function inputBytes(input: unknown): Uint8Array {
  if (isBytes(input)) return bytesOf(input);
  throw new DeepError('INVALID_ENCODING', `expected bytes, not ${tagOf(input)}`);
}

/**
 * Reads JSON text as people save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * Broken bytes throw `INVALID_ENCODING`, since a replacement character would change the data.
 */
export function decodeText(input: TextOrBytes): string {
  if (typeof input === 'string') return input.replace(/^\uFEFF/, '');
  const bytes = inputBytes(input);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new DeepError('INVALID_ENCODING', `the text is not valid ${encoding}: save it as UTF-8`, { cause });
  }
}

/** The encoding of JSON text. That starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark. */
export function encodingOf([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  return first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}
