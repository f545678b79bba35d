import { buffer } from 'node:stream/consumers';
import { decodeText, encodingOf, escapeInvisible } from '../../../runtime/src/for-plugins.js';
import { DeepError } from '../../../runtime/src/index.js';
import type { Document } from '../documents/document.js';
import type { Numbers } from '../documents/numerals.js';
import { type Format, FORMATS, openDocument } from '../documents/open.js';
import { usageError } from './command.js';
import { readBytes } from './files.js';

/** A file of data, read. */
export interface DataFile {
  text: string;
  document: Document;
  /** The bytes of a new text, in the file's encoding and with its byte-order mark. */
  encode(text: string): Buffer;
}

/** Reads a file, or standard input for `-`. `name` is what it goes by, if that is not its path. */
export async function readDataFile(
  file: string,
  numbers: Numbers,
  format?: Format,
  name = file,
): Promise<DataFile> {
  const bytes = file === '-' ? await buffer(process.stdin) : readBytes(file);
  const text = inFile(name, () => decodeText(bytes));
  const encode = encoderOf(bytes);
  return { text, encode, document: await openDocument({ name: nameOf(name), text }, numbers, format) };
}

function encoderOf(bytes: Buffer): DataFile['encode'] {
  const encoding = encodingOf(bytes);
  const mark = /^(efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)) ? '\uFEFF' : '';
  return (text) => {
    const bytes = Buffer.from(mark + text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
    return encoding === 'utf-16be' ? bytes.swap16() : bytes;
  };
}

/** Checks the value of `--format`. */
export function formatOption(option: string | undefined): Format | undefined {
  const format = FORMATS.find((name) => name === option);
  if (option !== undefined && !format)
    throw usageError(`--format takes ${FORMATS.join(', ')}, not "${option}"`);
  return format;
}

/** Runs `read`, and names the file in any error about its contents. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof DeepError)) throw cause;
    throw new DeepError(cause.code, `${nameOf(file)}: ${cause.message}`, { cause });
  }
}

/** What to call a file in a message. */
export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : escapeInvisible(file);
}
