/** Makes the error for bytes that can't be read. */
export type Refusal = (reason: string) => Error;

/** Up to this length, a loop is quicker than `TextEncoder` and `TextDecoder`. */
const SHORT_TEXT = 24;

/** Engines keep arrays of up to this many bytes on their own heap, where they are cheap. */
const SMALL = 64;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** Appends to a buffer that grows. */
export class ByteWriter {
  length = 0;
  #bytes: Uint8Array;

  constructor(capacity = SMALL) {
    this.#bytes = new Uint8Array(capacity);
  }

  byte(byte: number): void {
    if (this.length === this.#bytes.length) this.#reserve(1);
    this.#bytes[this.length++] = byte;
  }

  bytes(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** A whole number, 0 or more, in groups of seven bits, the lowest first. */
  count(count: number): void {
    for (; count > 0x7fffffff; count = Math.floor(count / 128)) this.byte(128 | (count & 127));
    for (; count >= 128; count >>>= 7) this.byte(128 | (count & 127));
    this.byte(count);
  }

  /** A whole number in `size` bytes, the lowest first. */
  fixed(number: number, size: number): void {
    for (let index = 0; index < size; index++, number = Math.floor(number / 256)) this.byte(number & 255);
  }

  /** UTF-8, without its length. */
  text(text: string): void {
    let index = 0;
    if (text.length <= SHORT_TEXT)
      for (; index < text.length && text.charCodeAt(index) < 128; index++) this.byte(text.charCodeAt(index));
    if (index < text.length) this.bytes((encoder ??= new TextEncoder()).encode(text.slice(index)));
  }

  /** JSON after its length in bytes. Unlike plain UTF-8, it keeps half of a surrogate pair. */
  json(data: unknown): void {
    const bytes = (encoder ??= new TextEncoder()).encode(JSON.stringify(data));
    this.count(bytes.length);
    this.bytes(bytes);
  }

  finish(): Uint8Array {
    if (this.length > SMALL) return this.#bytes.slice(0, this.length);
    // `slice` looks up the class to make, which costs more than copying a few bytes.
    const bytes = new Uint8Array(this.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = this.#bytes[index];
    return bytes;
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#bytes.length) return;
    const bytes = new Uint8Array(Math.max(2 * this.#bytes.length, this.length + more));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
  }
}

/** Reads what a `ByteWriter` wrote, from bytes that may come from anyone. */
export class ByteReader {
  #at = 0;

  constructor(
    private readonly source: Uint8Array,
    readonly refuse: Refusal,
  ) {}

  get left(): number {
    return this.source.length - this.#at;
  }

  byte(): number {
    if (!this.left) throw this.refuse('its bytes are cut short');
    return this.source[this.#at++];
  }

  bytes(length: number): Uint8Array {
    if (length > this.left) throw this.refuse('its bytes are cut short');
    return this.source.subarray(this.#at, (this.#at += length));
  }

  count(): number {
    let count = 0;
    for (let scale = 1; scale <= 2 ** 49; scale *= 128) {
      const byte = this.byte();
      count += (byte & 127) * scale;
      if (byte < 128 && count <= Number.MAX_SAFE_INTEGER) return count;
    }
    throw this.refuse(`its number before byte ${this.#at} is too large`);
  }

  fixed(size: number): number {
    let number = 0;
    for (let index = 0, scale = 1; index < size; index++, scale *= 256) number += this.byte() * scale;
    return number;
  }

  text(length: number): string {
    let text = '';
    if (length <= Math.min(SHORT_TEXT, this.left)) {
      for (; length && this.source[this.#at] < 128; length--)
        text += String.fromCharCode(this.source[this.#at++]);
    }
    if (!length) return text;
    const bytes = this.bytes(length);
    try {
      return text + (decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(bytes);
    } catch {
      throw this.refuse('its text is no UTF-8');
    }
  }

  json(): unknown {
    const text = this.text(this.count());
    try {
      return JSON.parse(text);
    } catch {
      throw this.refuse('its values are no JSON');
    }
  }
}
