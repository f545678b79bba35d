// The binary form of deltas and snapshots. The first byte has the kind in its top bit, then three bits for the version of
// this form, and four for flags. docs/replicas.md has the layout.
import { DeepError } from '../../../runtime/src/index.js';
import { isPlainObject } from '../content/content.js';
import { hasLoneSurrogate } from '../content/surrogates.js';
import { badArgument, badDelta } from '../errors/errors.js';
import { type Delta, FORMAT_VERSION, SHORT_ORIGIN } from '../formats/delta.js';
import { checkDelta } from '../formats/read-delta.js';
import { badSnapshot, openSnapshot, type Snapshot } from '../formats/snapshot.js';
import { ByteReader, ByteWriter, type Refusal } from './bytes.js';
import { compress, decompress } from './compression.js';
import { startersIn, StepsReader, StepsWriter } from './steps.js';

const BINARY_VERSION = 1;
const SNAPSHOT = 128;
const CHECKSUM_BYTES = 4;
const Flag = { version2: 1, shortOrigin: 2, restores: 4, compressed: 8 } as const;

/** Fewer bytes than this aren't worth compressing. */
const COMPRESSIBLE = 1024;

/** The options of `encodeDelta` and `encodeSnapshot`. */
export interface EncodeOptions {
  /** With `false`, 1 KB and more is left uncompressed too, which is quicker. */
  compress?: boolean;
}

/** The options of `decodeDelta` and `decodeSnapshot`. */
export interface DecodeOptions {
  /** Refuses bytes that would be more than this once decompressed (`LIMIT_EXCEEDED`). They grow 256-fold at most. */
  maxBytes?: number;
}

/** A delta as compact bytes, for `decodeDelta`. */
export function encodeDelta(delta: Delta, options?: EncodeOptions): Uint8Array {
  checkDelta(delta);
  const out = new ByteWriter();
  writeDelta(delta, out);
  return packed(out.finish(), options);
}

/** The delta in what `encodeDelta` gave. It has the effect of the original, but may name actors by shorter names. */
export function decodeDelta(bytes: Uint8Array | ArrayBuffer, options?: DecodeOptions): Delta {
  const [head, input] = unpacked(bytes, 0, badDelta, options?.maxBytes);
  return readDelta(head, input);
}

/** A snapshot from `replica.toJSON()` as compact bytes, for `decodeSnapshot`. */
export function encodeSnapshot(snapshot: Snapshot, options?: EncodeOptions): Uint8Array {
  return openSnapshot(snapshot, ({ history, ...rest }) => {
    checkDelta(history);
    const out = new ByteWriter();
    out.byte(SNAPSHOT + 16 * BINARY_VERSION);
    out.json(rest);
    writeDelta(history, out, true);
    return sealed(packed(out.finish(), options));
  });
}

/** The snapshot in what `encodeSnapshot` gave, for `Replica.fromJSON`. */
export function decodeSnapshot(bytes: Uint8Array | ArrayBuffer, options?: DecodeOptions): Snapshot {
  const [, input] = unpacked(bytes, SNAPSHOT, badSnapshot, options?.maxBytes);
  const rest = input.json();
  if (!isPlainObject(rest)) throw badSnapshot('it is no object');
  return openSnapshot({ ...rest, history: readDelta(input.byte(), input) }, (snapshot) => snapshot);
}

/** A delta that starts no run is of use only to those who have earlier ones, so little of its origin will do. */
function writeDelta(delta: Delta, out: ByteWriter, keepsOrigin = false): void {
  const { version, origin, actors, restores } = delta;
  const starters = startersIn(delta);
  const short = starters || keepsOrigin ? '' : origin.slice(-SHORT_ORIGIN);
  const isShort = short.length === SHORT_ORIGIN && /^[0-9a-z]*$/.test(short);
  const flags =
    (version > 1 ? Flag.version2 : 0) + (isShort ? Flag.shortOrigin : 0) + (restores ? Flag.restores : 0);
  out.byte(16 * BINARY_VERSION + flags);
  if (isShort) out.fixed(parseInt(short, 36), 2);
  else out.json(origin);

  const writer = new StepsWriter(out, actors, (index) => starters?.has(index) ?? false);
  writer.write(delta);
  if (restores) {
    writer.write(restores);
    out.json(restores.text);
  }
  if (delta.text && hasLoneSurrogate(delta.text)) throw badDelta('its text has half of a surrogate pair');
  out.text(delta.text);
}

function readDelta(head: number, input: ByteReader): Delta {
  const isShort = head & Flag.shortOrigin;
  const origin = isShort ? input.fixed(2).toString(36).padStart(SHORT_ORIGIN, '0') : (input.json() as string);
  const reader = new StepsReader(input);
  const { steps, numbers, values } = reader.read();
  const restores = head & Flag.restores ? { ...reader.read(), text: input.json() as string } : undefined;
  const text = input.text(input.left);
  const version = head & Flag.version2 || isShort || reader.sawAlias ? FORMAT_VERSION : 1;
  const delta = { version, origin, actors: reader.actors, steps, numbers, text, values };
  return restores ? { ...delta, restores } : delta;
}

/** `bytes`, with all but the first compressed if that makes them fewer. */
function packed(bytes: Uint8Array, options: EncodeOptions | undefined): Uint8Array {
  if (bytes.length < COMPRESSIBLE || options?.compress === false) return bytes;
  const out = new ByteWriter(bytes.length);
  out.byte(bytes[0] + Flag.compressed);
  out.count(bytes.length - 1);
  compress(bytes.subarray(1), out);
  return out.length < bytes.length ? out.finish() : bytes;
}

/** The first byte, and a reader of what `packed` was given after it. */
function unpacked(
  data: Uint8Array | ArrayBuffer,
  kind: number,
  refuse: Refusal,
  maxBytes = Infinity,
): [head: number, input: ByteReader] {
  const bytes = bytesOf(data);
  const input = new ByteReader(bytes, refuse);
  const head = input.byte();
  const version = (head >> 4) & 7;
  if (head === '{'.charCodeAt(0)) throw refuse('it is JSON text, and not the binary form');
  if ((head & SNAPSHOT) !== kind || !version)
    throw refuse(`its bytes aren't those of a ${kind ? 'snapshot' : 'delta'}`);
  if (version > BINARY_VERSION) {
    throw new DeepError(
      'UNSUPPORTED_VERSION',
      `the bytes have binary version ${version}, and this release reads version ${BINARY_VERSION}`,
    );
  }
  const body = kind === SNAPSHOT ? unsealed(bytes, refuse) : input;
  const size = head & Flag.compressed ? body.count() : body.left;
  if (size > maxBytes)
    throw new DeepError('LIMIT_EXCEEDED', `the bytes unpack to ${size}, and maxBytes is ${maxBytes}`);
  return [head, head & Flag.compressed ? new ByteReader(decompress(body, size), refuse) : body];
}

/** `bytes` and their checksum. A snapshot is stored, where a damaged byte could pass for another character. */
function sealed(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter(bytes.length + CHECKSUM_BYTES);
  out.bytes(bytes);
  out.fixed(checksumOf(bytes), CHECKSUM_BYTES);
  return out.finish();
}

/** A reader of what `sealed` was given, after the first byte. */
function unsealed(bytes: Uint8Array, refuse: Refusal): ByteReader {
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  const checksum = new ByteReader(bytes.subarray(-CHECKSUM_BYTES), refuse).fixed(CHECKSUM_BYTES);
  if (checksum !== checksumOf(body)) throw refuse('its bytes are damaged or cut short');
  return new ByteReader(body.subarray(1), refuse);
}

/** FNV-1a, of 32 bits. */
function checksumOf(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193);
  return hash >>> 0;
}

function bytesOf(data: Uint8Array | ArrayBuffer): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (ArrayBuffer.isView(data as unknown)) {
    const { buffer, byteOffset, byteLength } = data as unknown as ArrayBufferView;
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  if (Object.prototype.toString.call(data) === '[object ArrayBuffer]') return new Uint8Array(data);
  throw badArgument('the binary form comes as a Uint8Array or an ArrayBuffer');
}
