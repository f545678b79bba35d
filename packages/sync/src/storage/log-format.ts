// A log file is a line of text that names the format and the document, and then frames. A frame is a letter for its
// kind, three big-endian 32-bit numbers (the entry's length, its CRC-32, and the CRC-32 of the nine bytes before),
// and the entry. The first frame is a snapshot.
import { crc32 } from 'node:zlib';
import { DeepError } from '../../../runtime/src/index.js';
import { type Entry, storageFailed } from './storage.js';

const FORMAT_VERSION = 1;
const HEAD_BYTES = 13;
const LETTERS = { snapshot: 0x53, delta: 0x44 };

export function writeTitle(name: string): Buffer {
  return Buffer.from(`deep-log ${FORMAT_VERSION} ${JSON.stringify(name)}\n`);
}

export function writeFrame({ kind, bytes }: Entry): Buffer {
  const frame = Buffer.allocUnsafe(HEAD_BYTES + bytes.length);
  frame[0] = LETTERS[kind];
  frame.writeUInt32BE(bytes.length, 1);
  frame.writeUInt32BE(crc32(bytes), 5);
  frame.writeUInt32BE(crc32(frame.subarray(0, 9)), 9);
  frame.set(bytes, HEAD_BYTES);
  return frame;
}

/**
 * The entries of a file, and where they end. Bytes after that are a write that a crash tore, which was never
 * acknowledged. Only the last write can be torn, so a bad frame before a good one is damage, and is refused.
 */
export function readLog(file: Buffer, path: string): { entries: Entry[]; end: number } {
  const entries: Entry[] = [];
  let end = titleLength(file, path);
  for (let entry; (entry = entryAt(file, end)); end += HEAD_BYTES + entry.bytes.length) entries.push(entry);

  let isDamaged = entries.length === 0;
  const skipped = hasHead(file, end) ? HEAD_BYTES + file.readUInt32BE(end + 1) : 1;
  for (let at = end + skipped; at < file.length && !isDamaged; at++) isDamaged = hasHead(file, at);
  if (isDamaged)
    throw storageFailed(`${path} is damaged at byte ${end}: restore it from a backup, or move it away`);
  return { entries, end };
}

function titleLength(file: Buffer, path: string): number {
  const length = file.indexOf('\n') + 1;
  const version = Number(/^deep-log (\d+) /.exec(file.toString('latin1', 0, Math.min(length, 32)))?.[1]);
  if (version === FORMAT_VERSION) return length;
  if (!version)
    throw storageFailed(`${path} is no log of a document: restore it from a backup, or move it away`);
  throw new DeepError(
    'UNSUPPORTED_VERSION',
    `${path} has format ${version}, from a newer deep: upgrade deep`,
  );
}

function hasHead(file: Buffer, at: number): boolean {
  if (at + HEAD_BYTES > file.length || (file[at] !== LETTERS.snapshot && file[at] !== LETTERS.delta))
    return false;
  return crc32(file.subarray(at, at + 9)) === file.readUInt32BE(at + 9);
}

function entryAt(file: Buffer, at: number): Entry | undefined {
  if (!hasHead(file, at)) return undefined;
  const length = file.readUInt32BE(at + 1);
  const bytes = file.subarray(at + HEAD_BYTES, at + HEAD_BYTES + length);
  if (bytes.length < length || crc32(bytes) !== file.readUInt32BE(at + 5)) return undefined;
  return { kind: file[at] === LETTERS.snapshot ? 'snapshot' : 'delta', bytes };
}
