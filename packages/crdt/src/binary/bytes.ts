/** Makes the error for bytes that can't be read. */
export type Refusal = (reason: string) => Error;

/** Up to this length, a loop is quicker than `TextEncoder` and `TextDecoder`. */
const SHORT_TEXT = 24;

/** Appends to a buffer that grows. */
export class ByteWriter {
  length = 0;
  #bytes: Uint8Array;

  constructor(capacity = 64) {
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
    for (; count >= 128; count = Math.floor(count / 128)) this.byte(128 + (count % 128));
    this.byte(count);
  }

  /** A whole number in `size` bytes, the lowest first. */
  fixed(number: number, size: number): void {
    for (let index = 0; index < size; index++, number = Math.floor(number / 256)) this.byte(number % 256);
  }

  /** UTF-8, without its length. */
  text(text: string): void {
    if (text.length > SHORT_TEXT || /[^\0-\x7f]/.test(text))
      return this.bytes(new TextEncoder().encode(text));
    for (let index = 0; index < text.length; index++) this.byte(text.charCodeAt(index));
  }

  /** JSON after its length in bytes. Unlike plain UTF-8, it keeps half of a surrogate pair. */
  json(data: unknown): void {
    const bytes = new TextEncoder().encode(JSON.stringify(data));
    this.count(bytes.length);
    this.bytes(bytes);
  }

  finish(): Uint8Array {
    return this.#bytes.slice(0, this.length);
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
      return text + new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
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
