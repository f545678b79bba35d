// Repeats are replaced by references to earlier bytes (LZ77), and the result is written with an adaptive binary range
// coder. The platform's own compression is asynchronous in browsers, and its window is too small for a long history.
import type { ByteReader, ByteWriter } from './bytes.js';
import { type Coder, RangeDecoder, RangeEncoder } from './range-coder.js';

const MIN_MATCH = 4;
const LONG_MATCH = 64;
const HASH_BITS = 16;

/** How many earlier places are tried for each match. */
const TRIES = 24;

/** No byte of input stands for more than this many, so that a few bytes can't ask for all memory. */
const MAX_RATIO = 256;

/** How many bits below the highest of a length or a distance have odds of their own. */
const WEIGHED_BITS = 3;

/** Where the odds for each sort of bit start. Those of a literal, and of whether a match comes, depend on the byte before. */
const Odds = { isMatch: 0, length: 512, distance: 1024, literal: 1536 } as const;
const ODDS = Odds.literal + 256 * 256;

/** Writes `bytes` compressed, without their length. */
export function compress(bytes: Uint8Array, out: ByteWriter): void {
  const start = out.length;
  const coder = new RangeEncoder(out, ODDS);
  const matcher = new Matcher(bytes);
  for (let at = 0, wasMatch = 0; at < bytes.length;) {
    const length = matcher.matchAt(at);
    wasMatch = coder.bit(Odds.isMatch + 256 * wasMatch + (at && bytes[at - 1]), length ? 1 : 0);
    if (length) {
      codeNumber(coder, Odds.length, length - MIN_MATCH + 1);
      codeNumber(coder, Odds.distance, matcher.distance);
    } else codeSymbol(coder, Odds.literal + 256 * (at && bytes[at - 1]), 8, bytes[at]);
    at += length || 1;
  }
  coder.finish();
  while ((out.length - start) * MAX_RATIO < bytes.length) out.byte(0);
}

/** Reads all that is left of `input` as what `compress` made of `size` bytes. */
export function decompress(input: ByteReader, size: number): Uint8Array {
  if (size > input.left * MAX_RATIO) throw input.refuse(`it claims to hold ${size} bytes`);
  const bytes = new Uint8Array(size);
  const coder = new RangeDecoder(input, ODDS);
  for (let at = 0, wasMatch = 0; at < size;) {
    wasMatch = coder.bit(Odds.isMatch + 256 * wasMatch + (at && bytes[at - 1]));
    if (!wasMatch) {
      bytes[at] = codeSymbol(coder, Odds.literal + 256 * (at && bytes[at - 1]), 8, 0);
      at++;
      continue;
    }
    const end = at + codeNumber(coder, Odds.length, 0) + MIN_MATCH - 1;
    const distance = codeNumber(coder, Odds.distance, 0);
    if (distance > at || end > size) throw input.refuse('its compressed bytes are damaged');
    for (; at < end; at++) bytes[at] = bytes[at - distance];
  }
  if (!coder.isFinished) throw input.refuse('its compressed bytes are damaged');
  return bytes;
}

/** Writes `symbol`, or reads one, highest bit first. The odds of each bit depend on those before it. */
function codeSymbol(coder: Coder, odds: number, bits: number, symbol: number): number {
  let prefix = 1;
  for (let bit = bits - 1; bit >= 0; bit--)
    prefix = 2 * prefix + coder.bit(odds + prefix, (symbol >> bit) & 1);
  return prefix - (1 << bits);
}

/** Writes or reads a number from 1 up, as the place of its highest bit and then the bits below that. */
function codeNumber(coder: Coder, odds: number, number: number): number {
  const place = codeSymbol(coder, odds, 5, 31 - Math.clz32(number));
  const even = Math.max(0, place - WEIGHED_BITS);
  let result =
    (1 << (place - even)) +
    codeSymbol(coder, odds + 32 + (place << WEIGHED_BITS), place - even, number >>> even);
  for (let bit = even - 1; bit >= 0; bit--) result = 2 * result + coder.evenBit((number >>> bit) & 1);
  return result;
}

/** Finds earlier occurrences, through chains of the places whose next bytes have one hash. */
class Matcher {
  /** How far back the last match was. */
  distance = 0;
  /** Both hold a place plus one, or 0 for none. */
  readonly #latest = new Uint32Array(1 << HASH_BITS);
  readonly #previous: Uint32Array;
  #indexed = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.#previous = new Uint32Array(bytes.length);
  }

  /** The length of the match to use at `at`, or 0. A short one gives way to a longer that starts a byte later. */
  matchAt(at: number): number {
    const length = this.#longestAt(at);
    const { distance } = this;
    if (length && length < LONG_MATCH && this.#longestAt(at + 1) > length) return 0;
    this.distance = distance;
    return length;
  }

  /** The length of the longest match that is cheaper than its bytes would be, or 0. */
  #longestAt(at: number): number {
    const { bytes } = this;
    if (at + MIN_MATCH > bytes.length) return 0;
    for (; this.#indexed <= at; this.#indexed++) this.#index(this.#indexed);
    let best = 0;
    for (
      let from = this.#previous[at] - 1, tries = TRIES;
      from >= 0 && tries--;
      from = this.#previous[from] - 1
    ) {
      let length = 0;
      while (at + length < bytes.length && bytes[from + length] === bytes[at + length]) length++;
      if (length <= best || length < MIN_MATCH + (32 - Math.clz32(at - from)) / 5) continue;
      best = length;
      this.distance = at - from;
      if (best >= 4 * LONG_MATCH) break;
    }
    return best;
  }

  #index(at: number): void {
    const { bytes } = this;
    const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    const hash = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    this.#previous[at] = this.#latest[hash];
    this.#latest[hash] = at + 1;
  }
}
