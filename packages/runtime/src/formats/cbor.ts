// The CBOR that `decodePatch` reads.
import { Token, Tokenizer, Type } from 'cborg';

/** RFC 8949's mark at the start of a CBOR file, which means nothing else. */
const SELF_DESCRIBED = 55799;

const INDEFINITE_BYTES = 0x5f;
const INDEFINITE_TEXT = 0x7f;

/** What JSON lacks has a tag of ours, so CBOR's own forms of it are not part of the format. */
export const CBOR_OPTIONS = {
  allowIndefinite: true,
  allowUndefined: false,
  allowBigInt: false,
  allowNaN: false,
  allowInfinity: false,
  rejectDuplicateMapKeys: true,
  strictUtf8: true,
};

/** cborg's tokenizer, and what other encoders write besides: strings in chunks, and the self-describe tag. */
export class ChunkJoiner extends Tokenizer {
  constructor(bytes: Uint8Array) {
    super(bytes, CBOR_OPTIONS);
  }

  override next(): Token {
    for (;;) {
      const head = this.data[this.pos()];
      if (head === INDEFINITE_TEXT) return new Token(Type.string, this.chunks<string>(Type.string).join(''));
      if (head === INDEFINITE_BYTES) return new Token(Type.bytes, concat(this.chunks(Type.bytes)));
      const token = super.next();
      if (token.type !== Type.tag || token.value !== SELF_DESCRIBED) return token;
    }
  }

  private chunks<Chunk>(type: Type): Chunk[] {
    const chunks: Chunk[] = [];
    this._pos++;
    for (let token = super.next(); token.type !== Type.break; token = super.next()) {
      if (token.type !== type) throw Error(`a ${type.name} in chunks has a chunk of another type`);
      chunks.push(token.value);
    }
    return chunks;
  }
}

function concat(chunks: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
