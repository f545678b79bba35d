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
const Flag = { version2: 1, shortOrigin: 2, restores: 4, compressed: 8 } as const;

/** Fewer bytes than this aren't worth compressing. */
const COMPRESSIBLE = 1024;

/** A delta as compact bytes, for `decodeDelta`. */
export function encodeDelta(delta: Delta): Uint8Array {
  checkDelta(delta);
  const out = new ByteWriter();
  writeDelta(delta, out);
  return packed(out.finish());
}

/** The delta in what `encodeDelta` gave. It has the effect of the original, but may name actors by shorter names. */
export function decodeDelta(bytes: Uint8Array | ArrayBuffer): Delta {
  const [head, input] = unpacked(bytes, 0, badDelta);
  return readDelta(head, input);
}

/** A snapshot from `replica.toJSON()` as compact bytes, for `decodeSnapshot`. */
export function encodeSnapshot(snapshot: Snapshot): Uint8Array {
  return openSnapshot(snapshot, ({ history, ...rest }) => {
    checkDelta(history);
    const out = new ByteWriter();
    out.byte(SNAPSHOT + 16 * BINARY_VERSION);
    out.json(rest);
    writeDelta(history, out, true);
    return packed(out.finish());
  });
}

/** The snapshot in what `encodeSnapshot` gave, for `Replica.fromJSON`. */
export function decodeSnapshot(bytes: Uint8Array | ArrayBuffer): Snapshot {
  const [, input] = unpacked(bytes, SNAPSHOT, badSnapshot);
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
  if (hasLoneSurrogate(delta.text)) throw badDelta('its text has half of a surrogate pair');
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
function packed(bytes: Uint8Array): Uint8Array {
  if (bytes.length < COMPRESSIBLE) return bytes;
  const out = new ByteWriter(bytes.length);
  out.byte(bytes[0] + Flag.compressed);
  compress(bytes.subarray(1), out);
  return out.length < bytes.length ? out.finish() : bytes;
}

/** The first byte, and a reader of what `packed` was given after it. */
function unpacked(
  data: Uint8Array | ArrayBuffer,
  kind: number,
  refuse: Refusal,
): [head: number, input: ByteReader] {
  const input = new ByteReader(bytesOf(data), refuse);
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
  return [head, head & Flag.compressed ? new ByteReader(decompress(input), refuse) : input];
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
