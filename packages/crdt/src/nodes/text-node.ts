import { lengthOf, type Stretches } from '../content/content.js';
import { type Anchor, anchorOfSeed, type Id, INITIAL, type NodeOp, type Piece } from '../log/operation.js';
import { Sequence } from '../sequence/sequence.js';
import { hasLoneSurrogate, isSecondHalf } from '../content/surrogates.js';
import type { Transaction } from './transaction.js';
import { Node } from './node.js';

export class TextNode extends Node {
  /** How the values that were read from it reach it. Compaction hands this on to the node that replaces it. */
  handle: { node: TextNode | undefined } = { node: this };
  readonly #sequence = new Sequence();
  /** How many units it was created with. */
  #seeded = 0;

  constructor(actor: string, tick: number, stretches: Stretches) {
    super('text', actor, tick);
    for (const stretch of stretches) {
      this.#sequence.insert(INITIAL, this.#seeded, stretch, anchorOfSeed(this.#seeded));
      this.#seeded += lengthOf(stretch);
    }
  }

  override get showsHole(): boolean {
    return this.#sequence.hasExposedHole();
  }

  get length(): number {
    return this.#sequence.tree.size;
  }

  override get state(): string {
    return this.#sequence.tree.text();
  }

  assemble(): string {
    return this.state;
  }

  /** Inserts at `index`, or just before the surrogate pair that `index` is inside. */
  insert(index: number, text: string, transaction: Transaction): void {
    const anchor = this.#sequence.anchorAt(this.#isInsidePair(index) ? index - 1 : index);
    transaction.perform(
      { kind: 'insert', tick: transaction.tick, length: text.length, node: this, anchor, text },
      this,
    );
  }

  /** Deletes the range, and the rest of any surrogate pair that it cuts. */
  delete(index: number, count: number, transaction: Transaction): void {
    const start = this.#isInsidePair(index) ? index - 1 : index;
    for (let left = index + count - start; left > 0;) {
      const { run, offset } = this.#sequence.tree.find(start);
      let length = Math.min(left, run.size - offset);
      if (offset + length < run.size && isSecondHalf(run.text, offset + length)) length++;
      const target = { actor: run.actor, tick: run.tick + offset };
      transaction.perform(
        { kind: 'delete', tick: transaction.tick, length, node: this, target, backward: false },
        this,
      );
      left -= length;
    }
  }

  /** The id of the unit at `index`, or of the first half of the pair that `index` is inside. */
  idAt(index: number): Id {
    const { run, offset } = this.#sequence.tree.find(this.#isInsidePair(index) ? index - 1 : index);
    return { actor: run.actor, tick: run.tick + offset };
  }

  /** Where the unit `id` is, or would be if it showed. `undefined` if it hasn't arrived. */
  indexOf(id: Id): number | undefined {
    return this.#sequence.indexOf(id);
  }

  /** The characters with ids from `first` on, whether they show or not. */
  read(first: Id, length: number): Stretches {
    return this.#sequence.read(first.actor, first.tick, length);
  }

  /** Takes in what another initial value has. Gives `false` unless one of the two texts starts with the other. */
  reseed(stretches: Stretches, transaction: Transaction): boolean {
    let tick = 0;
    for (const stretch of stretches) {
      const shared = Math.min(lengthOf(stretch), this.#seeded - tick);
      if (typeof stretch === 'string' && !this.fill(INITIAL, tick, stretch.slice(0, shared), transaction))
        return false;
      const more = typeof stretch === 'string' ? stretch.slice(shared) : stretch - shared;
      const seeded = this.#seeded;
      if (more) this.#insert(INITIAL, seeded, more, anchorOfSeed(seeded), transaction);
      this.#seeded += lengthOf(more);
      transaction.onRollback(() => (this.#seeded = seeded));
      tick += lengthOf(stretch);
    }
    return true;
  }

  /** Gives dropped units their characters back. Tells whether the units that weren't dropped agree with `text`. */
  fill(actor: string, tick: number, text: string, transaction: Transaction): boolean {
    let offset = 0;
    for (const stretch of this.#sequence.read(actor, tick, text.length)) {
      const first = tick + offset;
      const given = text.slice(offset, (offset += lengthOf(stretch)));
      if (typeof stretch === 'string' ? stretch !== given : hasLoneSurrogate(given)) return false;
      if (typeof stretch === 'string') continue;
      transaction.touch(this);
      transaction.onRollback(() => this.#sequence.refill(actor, first, stretch));
      this.#sequence.refill(actor, first, given);
    }
    return true;
  }

  apply(op: NodeOp, transaction: Transaction): void {
    const { actor } = transaction;
    if (op.kind === 'delete') return this.#hide(op.target, op.length, 1, transaction);
    if (op.kind !== 'insert' || hasLoneSurrogate(op.text)) this.refuse(op);
    this.#insert(actor, op.tick, op.text || op.length, op.anchor, transaction);
  }

  enforce({ actor, op }: Piece, inForce: boolean, transaction: Transaction): void {
    const first = op.kind === 'delete' ? op.target : { actor, tick: op.tick };
    this.#hide(first, op.length, (op.kind === 'delete') === inForce ? 1 : -1, transaction);
  }

  #insert(
    actor: string,
    tick: number,
    text: string | number,
    anchor: Anchor,
    transaction: Transaction,
  ): void {
    transaction.touch(this);
    this.#sequence.insert(actor, tick, text, anchor);
    transaction.onRollback(() => this.#sequence.retract(actor, tick, lengthOf(text), anchor));
    if (typeof text === 'number') transaction.suspect(this);
  }

  #hide(first: Id, length: number, change: 1 | -1, transaction: Transaction): void {
    transaction.touch(this);
    if (this.#sequence.hide(first, length, change)) transaction.suspect(this);
    transaction.onRollback(() => this.#sequence.hide(first, length, change > 0 ? -1 : 1));
  }

  #isInsidePair(index: number): boolean {
    if (index === 0) return false;
    // No run ends inside a pair, so the run of the unit before tells.
    const { run, offset } = this.#sequence.tree.find(index - 1);
    return offset + 1 < run.size && isSecondHalf(run.text, offset + 1);
  }
}
