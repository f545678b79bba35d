import { lastAtMost } from './search.js';

const MAX_CHUNK = 256;

/** Items in order, kept in chunks so that adding or deleting one moves few others. No two may compare as equal. */
export class SortedList<T> {
  /** None is empty. */
  readonly #chunks: T[][] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  get last(): T | undefined {
    return this.#chunks.at(-1)?.at(-1);
  }

  /** The last item that doesn't come after `probe`. */
  atMost(probe: T): T | undefined {
    const [at, index] = this.#find(probe);
    return this.#chunks[at]?.[index];
  }

  /** The first item that comes after `probe`. */
  above(probe: T): T | undefined {
    const [at, index] = this.#find(probe);
    return this.#chunks[at]?.[index + 1] ?? this.#chunks[at + 1]?.[0];
  }

  add(item: T): void {
    const [at, index] = this.#find(item);
    const chunk = (this.#chunks[at] ??= []);
    chunk.splice(index + 1, 0, item);
    if (chunk.length > MAX_CHUNK) this.#chunks.splice(at + 1, 0, chunk.splice(MAX_CHUNK / 2));
  }

  /** Deletes an item that is in the list. */
  delete(item: T): void {
    const [at, index] = this.#find(item);
    if (this.#chunks[at].length > 1) this.#chunks[at].splice(index, 1);
    else this.#chunks.splice(at, 1);
  }

  /** The chunk for `probe`, and the index there of the last item that doesn't come after it, or -1. */
  #find(probe: T): [number, number] {
    const chunks = this.#chunks;
    const at = Math.max(
      0,
      lastAtMost(chunks.length, 0, (index) => this.compare(chunks[index][0], probe)),
    );
    const chunk = chunks[at] ?? [];
    return [at, lastAtMost(chunk.length, 0, (index) => this.compare(chunk[index], probe))];
  }
}
