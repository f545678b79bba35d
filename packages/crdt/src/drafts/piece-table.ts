import { lastAtMost } from '../sorted/search.js';

/** Consecutive ids, and the index at which they stand. */
interface Piece {
  start: number;
  readonly id: number;
  length: number;
}

/** A list of ids that starts as 0, 1, 2 and so on. Its size in memory depends on the splices, and not on the length. */
export class PieceTable {
  pieces: Piece[];

  constructor(public length: number) {
    this.pieces = length ? [{ start: 0, id: 0, length }] : [];
  }

  at(index: number): number {
    const { start, id } = this.pieces[this.#find(index)];
    return id + index - start;
  }

  /** Replaces `count` ids at `index` with `length` consecutive ones from `id` on. */
  splice(index: number, count: number, id: number, length: number): void {
    const { pieces } = this;
    let at = this.#cut(index);
    pieces.splice(at, this.#cut(index + count) - at);
    if (length) {
      const previous = pieces[at - 1];
      if (previous && previous.id + previous.length === id) previous.length += length;
      else pieces.splice(at++, 0, { start: index, id, length });
    }
    for (; at < pieces.length; at++) pieces[at].start += length - count;
    this.length += length - count;
  }

  /** Replaces the list with a permutation of itself. */
  reorder(ids: readonly number[]): void {
    this.pieces = ids.map((id, start) => ({ start, id, length: 1 }));
  }

  /** Makes a piece start at `index`, and gives its place. */
  #cut(index: number): number {
    if (index === this.length) return this.pieces.length;
    const at = this.#find(index);
    const piece = this.pieces[at];
    const offset = index - piece.start;
    if (!offset) return at;
    this.pieces.splice(at + 1, 0, { start: index, id: piece.id + offset, length: piece.length - offset });
    piece.length = offset;
    return at + 1;
  }

  #find(index: number): number {
    return lastAtMost(this.pieces.length, index, (at) => this.pieces[at].start);
  }
}
