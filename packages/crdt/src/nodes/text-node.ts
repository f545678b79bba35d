import { INITIAL, type NodeOp } from '../log/operation.js';
import { Sequence } from '../sequence/sequence.js';
import { hasLoneSurrogate, isSecondHalf } from '../content/surrogates.js';
import type { Transaction } from './transaction.js';
import { Node } from './node.js';

export class TextNode extends Node {
  readonly #sequence = new Sequence();

  constructor(actor: string, tick: number, text: string) {
    super('text', actor, tick);
    if (text) this.#sequence.insert(INITIAL, 0, text, undefined);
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

  apply(op: NodeOp, transaction: Transaction): void {
    const { actor } = transaction;
    if (op.kind === 'delete') return this.enforce(op, actor, true, transaction);
    if (op.kind !== 'insert' || hasLoneSurrogate(op.text)) this.refuse(op);
    transaction.touch(this);
    this.#sequence.insert(actor, op.tick, op.text, op.anchor);
    transaction.onRollback(() => this.#sequence.retract(actor, op.tick, op.anchor));
  }

  enforce(op: NodeOp, actor: string, inForce: boolean, transaction: Transaction): void {
    const first = op.kind === 'delete' ? op.target : { actor, tick: op.tick };
    const hides = (op.kind === 'delete') === inForce;
    transaction.touch(this);
    this.#sequence.hide(first, op.length, hides ? 1 : -1);
    transaction.onRollback(() => this.#sequence.hide(first, op.length, hides ? -1 : 1));
  }

  #isInsidePair(index: number): boolean {
    if (index === 0) return false;
    // No run ends inside a pair, so the run of the unit before tells.
    const { run, offset } = this.#sequence.tree.find(index - 1);
    return offset + 1 < run.size && isSecondHalf(run.text, offset + 1);
  }
}
