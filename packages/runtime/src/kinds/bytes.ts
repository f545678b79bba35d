import type { Kind } from '../schema/schema.js';
import { sameStray } from '../values/stray.js';
import { tagOf } from '../values/tag.js';

type Bytes = ArrayBufferView | ArrayBufferLike;

/** Views any kind of bytes as a `Uint8Array`, without copying. */
export function bytesOf(source: Bytes): Uint8Array {
  return ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
}

/** The kind of a typed array, a `DataView` or a buffer. Of a view, only the part in view counts, and is copied. */
export function bytesKind(name: string): Kind<Bytes> {
  // Floats are compared as numbers, since NaN and zero each have more than one pattern of bits.
  const itemsOf = (value: Bytes): ArrayLike<number> =>
    name.startsWith('Float') ? (value as Float64Array) : bytesOf(value);
  return {
    name,
    is: (value) => tagOf(value) === name,
    same: (a, b) => sameItems(itemsOf(a), itemsOf(b)),
    create(value) {
      const Class = (globalThis as unknown as Record<string, new (from: ArrayBuffer | number) => Bytes>)[
        name
      ];
      const copy = new Class(
        ArrayBuffer.isView(value) ? new ArrayBuffer(value.byteLength) : value.byteLength,
      );
      bytesOf(copy).set(bytesOf(value));
      return copy;
    },
  };
}

function sameItems(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (a[index] !== b[index] && !sameStray(a[index], b[index])) return false;
  }
  return true;
}
