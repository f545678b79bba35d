import { register } from '../../../runtime/src/index.js';
import { keyNamed, nameOf, sortNames } from '../content/canonical.js';
import type { Tagged } from '../content/content.js';
import type { Transaction } from '../nodes/transaction.js';
import type { SetNode } from '../nodes/set-node.js';
import { Convergent, iterable } from './convergent.js';

/** A set in which an addition wins over a concurrent removal. Members are compared by value. */
export class ORSet<T> extends Convergent<ReadonlySet<string>> {
  static {
    register(this, {
      name: 'deep.ORSet',
      encode: (set) => [...set],
      decode: (data) => new ORSet(data as unknown[]),
    });
  }

  constructor(members: Iterable<T> = []) {
    super(new Set(Array.from(iterable(members, 'an ORSet takes a list of members'), nameOf)));
  }

  /** The number of members. */
  get size(): number {
    return this.read().size;
  }

  /** Whether a value equal to `member` is in the set. */
  has(member: T): boolean {
    return this.read().has(nameOf(member));
  }

  /** Adds `member`. Even if it is there already, this outlives a concurrent removal. */
  add(member: T): this {
    const name = nameOf(member);
    return this.write<SetNode>((node, transaction) => node.add(name, transaction));
  }

  /** Removes `member`, and tells whether it was there. */
  delete(member: T): boolean {
    const name = nameOf(member);
    const had = this.read().has(name);
    this.write<SetNode>((node, transaction) => node.delete(name, transaction));
    return had;
  }

  /** The members, in an order that is the same on every replica. */
  values(): IterableIterator<T> {
    return this.toJSON().values();
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.values();
  }

  /** The members, without their history. */
  toJSON(): T[] {
    return sortNames(this.read()).map(keyNamed) as T[];
  }

  /** @internal */
  toContent(): Tagged {
    return Object.freeze(['orset', Object.freeze(sortNames(this.read()))] as const);
  }

  /** @internal */
  protected emptyContent(): Tagged {
    return ['orset', []];
  }

  /** @internal */
  protected fill(node: SetNode, transaction: Transaction): void {
    for (const name of sortNames(this.state)) node.add(name, transaction);
  }
}
