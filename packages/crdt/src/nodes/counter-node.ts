import type { IncrementOp, NodeOp } from '../log/operation.js';
import type { Transaction } from './transaction.js';
import { Node } from './node.js';

export class CounterNode extends Node {
  /** Exact, since a sum that was rounded would depend on the order of its terms. */
  #total: bigint;

  constructor(actor: string, tick: number, count: number) {
    super('counter', actor, tick);
    this.#total = BigInt(count);
  }

  override get state(): number {
    return Number(this.#total);
  }

  assemble(): number {
    return this.state;
  }

  increment(amount: number, transaction: Transaction): void {
    transaction.perform({ kind: 'increment', tick: transaction.tick, length: 1, node: this, amount }, this);
  }

  apply(op: NodeOp, transaction: Transaction): void {
    if (op.kind !== 'increment') this.refuse(op);
    this.enforce(op, transaction.actor, true, transaction);
  }

  enforce(op: NodeOp, _actor: string, inForce: boolean, transaction: Transaction): void {
    const amount = BigInt((op as IncrementOp).amount) * (inForce ? 1n : -1n);
    transaction.touch(this);
    this.#total += amount;
    transaction.onRollback(() => (this.#total -= amount));
  }
}
