import { DeepError } from '../errors.js';

/** What the parsers read: text, or the bytes of a file or a request. */
export type TextOrBytes = string | ArrayBufferView | ArrayBuffer;

/** Views any kind of bytes as a `Uint8Array`, without copying. */
export function bytesOf(source: ArrayBufferView | ArrayBuffer): Uint8Array {
  return ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
}

/**
 * Reads JSON text as people save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * Broken bytes throw `INVALID_ENCODING`, since a replacement character would change the data.
 */
export function decodeText(input: TextOrBytes): string {
  if (typeof input === 'string') return input.replace(/^\uFEFF/, '');
  const bytes = bytesOf(input);
  // JSON starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new DeepError('INVALID_ENCODING', `the text is not valid ${encoding}: save it as UTF-8`, { cause });
  }
}
