import { register } from '../../../runtime/src/index.js';
import { keyNamed, nameOf, sortNames } from '../content/canonical.js';
import type { Content, Tagged } from '../content/content.js';
import { frozenCopy, wholeContent } from '../content/whole.js';
import type { Transaction } from '../nodes/transaction.js';
import type { RegistersNode } from '../nodes/registers-node.js';
import { type ClockOption, Convergent, iterable } from './convergent.js';

/** A map in which the last write or removal of each key wins. Keys are compared by value; values are replaced whole. */
export class LWWMap<K, V> extends Convergent<ReadonlyMap<string, unknown>> {
  static {
    register(this, {
      name: 'deep.LWWMap',
      encode: (map) => [...map],
      decode: (data) => new LWWMap(data as [unknown, unknown][]),
    });
  }

  constructor(entries: Iterable<readonly [K, V]> = [], { clock }: ClockOption = {}) {
    super(
      new Map(
        Array.from(iterable(entries, 'an LWWMap takes a list of [key, value] pairs'), ([key, value]) => [
          nameOf(key),
          frozenCopy(value),
        ]),
      ),
      clock,
    );
  }

  /** The number of entries. */
  get size(): number {
    return this.read().size;
  }

  /** Whether there is an entry for `key`. */
  has(key: K): boolean {
    return this.read().has(nameOf(key));
  }

  /** A frozen copy of what was last written to `key`. */
  get(key: K): V | undefined {
    return this.read().get(nameOf(key)) as V | undefined;
  }

  /** Writes `value` to `key`. */
  set(key: K, value: V): this {
    const [name, content] = [nameOf(key), wholeContent(value)];
    return this.write<RegistersNode>((node, transaction) => node.set(name, content, transaction));
  }

  /** Removes the entry for `key`, and tells whether there was one. */
  delete(key: K): boolean {
    const name = nameOf(key);
    const had = this.read().has(name);
    this.write<RegistersNode>((node, transaction) => had && node.set(name, undefined, transaction));
    return had;
  }

  /** The keys, in the order of `entries`. */
  keys(): IterableIterator<K> {
    return this.toJSON()
      .map(([key]) => key)
      .values();
  }

  /** The values, in the order of `entries`. */
  values(): IterableIterator<V> {
    return this.toJSON()
      .map(([, value]) => value)
      .values();
  }

  /** The entries, in an order that is the same on every replica. */
  entries(): IterableIterator<[K, V]> {
    return this.toJSON().values();
  }

  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  /** The entries, without their history. */
  toJSON(): [K, V][] {
    const state = this.read();
    return sortNames(state.keys()).map((name) => [keyNamed(name) as K, state.get(name) as V]);
  }

  /** @internal */
  toContent(): Tagged {
    return Object.freeze(['lwwmap', Object.freeze(Object.fromEntries(this.#contents()))] as const);
  }

  /** @internal */
  protected emptyContent(): Tagged {
    return ['lwwmap', {}];
  }

  /** @internal */
  protected fill(node: RegistersNode, transaction: Transaction): void {
    for (const [name, content] of this.#contents()) node.set(name, content, transaction);
  }

  #contents(): [string, Content][] {
    const state = this.read();
    return sortNames(state.keys()).map((name) => [name, wholeContent(state.get(name))]);
  }
}
