import type { Key } from '../../patch/types.js';
import { keyOf, sameKey } from '../../schema/element-key.js';
import { ensure } from '../../values/graph.js';

/** A chunk starts with this many elements, and is split at twice as many. */
export const CHUNK = 256;

/**
 * Stands in for a big array while a patch makes many changes to it, so that no insertion, removal or search by key
 * takes time in proportion to its length. The array itself is out of date until `flush`.
 */
export class ChunkedList {
  length: number;
  /** The key that `homes` is for. */
  by: Key | undefined;
  isChanged = false;
  private readonly array: unknown[];
  private readonly chunks: unknown[][] = [];
  /** For each key, the chunks that have held it. */
  private homes = new Map<unknown, unknown[][]>();
  /** The chunk last used, and the index of its first element. */
  private cursor = 0;
  private start = 0;

  constructor(array: unknown[]) {
    this.array = array;
    this.length = array.length;
    for (let index = 0; index < array.length; index += CHUNK)
      this.chunks.push(array.slice(index, index + CHUNK));
  }

  at(index: number): unknown {
    return this.seek(index)[index - this.start];
  }

  splice(index: number, count: number, ...items: unknown[]): void {
    const chunk = this.seek(index);
    chunk.splice(index - this.start, count, ...items);
    this.length += items.length - count;
    this.isChanged = true;
    this.lodge(items, chunk);
    if (chunk.length < 2 * CHUNK) return;
    const half = chunk.splice(CHUNK);
    this.chunks.splice(this.cursor + 1, 0, half);
    this.lodge(half, half);
  }

  /** The index of an element that has `key` and passes `matches`, or -1. */
  findByKey(by: Key, key: unknown, matches: (element: unknown) => boolean): number {
    if (!sameKey(by, this.by)) {
      this.by = by;
      this.homes = new Map();
      for (const chunk of this.chunks) this.lodge(chunk, chunk);
    }
    for (const home of this.homes.get(key) ?? []) {
      let index = home.findIndex(matches);
      if (index < 0) continue;
      for (let position = 0; this.chunks[position] !== home; position++)
        index += this.chunks[position].length;
      return index;
    }
    return -1;
  }

  /** Notes that the key of an element may have changed. */
  rekey(index: number): void {
    this.lodge([this.at(index)], this.seek(index));
  }

  flush(): void {
    if (!this.isChanged) return;
    this.isChanged = false;
    const { array } = this;
    let index = 0;
    for (const chunk of this.chunks) {
      for (let offset = 0; offset < chunk.length; offset++, index++) {
        if (offset in chunk) array[index] = chunk[offset];
        else delete array[index];
      }
    }
    array.length = index;
  }

  private seek(index: number): unknown[] {
    const { chunks } = this;
    while (index < this.start) this.start -= chunks[--this.cursor].length;
    while (index >= this.start + chunks[this.cursor].length && this.cursor < chunks.length - 1) {
      this.start += chunks[this.cursor++].length;
    }
    return chunks[this.cursor];
  }

  private lodge(elements: unknown[], chunk: unknown[]): void {
    if (this.by === undefined) return;
    for (const element of elements) {
      const homes = ensure(this.homes, keyOf(element, this.by), () => []);
      if (!homes.includes(chunk)) homes.push(chunk);
    }
  }
}
