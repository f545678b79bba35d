import { ensure } from '../../../runtime/src/for-crdt.js';
import type { IncrementOp, NodeOp, Piece } from '../log/operation.js';
import { Clock, type Timestamp } from '../time/clock.js';
import { Node } from './node.js';
import type { Transaction } from './transaction.js';

/** What one actor has added, undone or not. */
interface Share {
  /** The sum of its increments up to the tick `through`, as compaction gave it. */
  readonly total: bigint;
  readonly through: number;
  /** Its increments since. */
  readonly later: IncrementOp[];
}

const emptyShare = (): Share => ({ total: 0n, through: -1, later: [] });

export class CounterNode extends Node {
  /** Exact, since a sum that was rounded would depend on the order of its terms. */
  #total: bigint;
  readonly #shares = new Map<string, Share>();

  constructor(
    actor: string,
    tick: number,
    private start: { readonly count: number; readonly time: Timestamp },
  ) {
    super('counter', actor, tick);
    this.#total = BigInt(start.count);
  }

  override get state(): number {
    return Number(this.#total);
  }

  assemble(): number {
    return this.state;
  }

  increment(amount: number, transaction: Transaction): void {
    const { tick } = transaction;
    transaction.perform({ kind: 'increment', tick, length: 1, node: this, amount, total: undefined }, this);
  }

  /** Counts from another initial value, if that prevails. */
  reseed(count: number, time: Timestamp, transaction: Transaction): void {
    const { start } = this;
    if (Clock.compare(time, start.time) < 0) return;
    this.start = { count, time };
    transaction.onRollback(() => (this.start = start));
    this.#add(BigInt(count) - BigInt(start.count), transaction);
  }

  /** The sum of all increments by `actor`, and the tick of the last. */
  shareOf(actor: string): { sum: bigint; last: number } {
    const { total, through, later } = this.#shares.get(actor) ?? emptyShare();
    return {
      sum: total + sumOf(later),
      last: later.reduce((last, { tick }) => Math.max(last, tick), through),
    };
  }

  apply(op: NodeOp, transaction: Transaction): void {
    if (op.kind !== 'increment') this.refuse(op);
    const { actor } = transaction;
    const share = ensure(this.#shares, actor, emptyShare);
    if (op.tick <= share.through) return;
    if (op.total === undefined) {
      share.later.push(op);
      transaction.onRollback(() => share.later.pop());
      return this.#add(BigInt(op.amount), transaction);
    }
    const total = BigInt(op.total);
    this.#shares.set(actor, {
      total,
      through: op.tick,
      later: share.later.filter(({ tick }) => tick > op.tick),
    });
    transaction.onRollback(() => this.#shares.set(actor, share));
    this.#add(total - share.total - sumOf(share.later.filter(({ tick }) => tick <= op.tick)), transaction);
  }

  enforce({ op }: Piece, inForce: boolean, transaction: Transaction): void {
    this.#add(BigInt((op as IncrementOp).amount) * (inForce ? 1n : -1n), transaction);
  }

  #add(amount: bigint, transaction: Transaction): void {
    transaction.touch(this);
    this.#total += amount;
    transaction.onRollback(() => (this.#total -= amount));
  }
}

function sumOf(increments: readonly IncrementOp[]): bigint {
  return increments.reduce((sum, { amount }) => sum + BigInt(amount), 0n);
}
