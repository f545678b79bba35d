import { register } from '../../../runtime/src/index.js';
import type { Tagged } from '../content/content.js';
import type { Transaction } from '../nodes/transaction.js';
import { badArgument } from '../errors/errors.js';
import type { CounterNode } from '../nodes/counter-node.js';
import { Convergent } from './convergent.js';

/** A whole number that goes up and down. Concurrent changes add up. */
export class Counter extends Convergent<number> {
  static {
    register(this, {
      name: 'deep.Counter',
      encode: (counter) => counter.value,
      decode: (data) => new Counter(data as number),
    });
  }

  constructor(value = 0) {
    super(checked(value));
  }

  /** The sum of the initial value and all changes. */
  get value(): number {
    return this.read();
  }

  /** Adds `amount`, a whole number. */
  increment(amount = 1): this {
    if (!checked(amount)) return this;
    return this.write<CounterNode>((node, transaction) => node.increment(amount, transaction));
  }

  /** Subtracts `amount`, a whole number. */
  decrement(amount = 1): this {
    return this.increment(-checked(amount));
  }

  /** The value, without its history. */
  toJSON(): number {
    return this.read();
  }

  /** @internal */
  toContent(): Tagged {
    return Object.freeze(['counter', this.read()] as const);
  }

  /** @internal */
  protected emptyContent(): Tagged {
    return ['counter', 0];
  }

  /** @internal */
  protected fill(node: CounterNode, transaction: Transaction): void {
    if (this.state) node.increment(this.state, transaction);
  }
}

function checked(amount: number): number {
  if (!Number.isSafeInteger(amount))
    throw badArgument(`a Counter counts in safe integers, and got ${String(amount)}`);
  // JSON has no -0.
  return amount || 0;
}
