import { cloneSymbol, equalSymbol } from '../../../runtime/src/index.js';
import { Clock } from '../time/clock.js';
import { canonical, fingerprint } from '../content/canonical.js';
import type { Tagged } from '../content/content.js';
import { FREEZABLE } from '../content/freeze.js';
import { Author } from '../document/author.js';
import { Document } from '../document/document.js';
import { OpenTransaction } from '../document/open-transaction.js';
import { badArgument, draftExpired, immutable } from '../errors/errors.js';
import { readDelta } from '../formats/read-delta.js';
import { writeDelta } from '../formats/write-delta.js';
import type { Node } from '../nodes/node.js';
import type { Transaction } from '../nodes/transaction.js';

/** The options of an `LWW` or an `LWWMap` that is used alone. */
export interface ClockOption {
  /** Times the writes. The default is one clock that all such values share. */
  clock?: Clock;
}

/** The edit that a draft belongs to. It has no transaction once it has ended. */
export interface Lease {
  transaction: Transaction | undefined;
}

const ALONE = { origin: '', isNamed: false };

let sharedClock: Clock | undefined;

/**
 * What the convergent types share. An instance is one of three things: a value that is alone, which keeps its own
 * history; a frozen part of a replica's value; or, inside `edit`, a draft that writes to the replica.
 */
export abstract class Convergent<State = unknown> {
  /** @internal The content. A draft reads its node's instead. */
  state: State;
  #clock: Clock | undefined;
  /** The history of a value that is alone, from its first change or merge on. */
  #document: Document | undefined;
  #node: Node | undefined;
  #lease: Lease | undefined;

  protected constructor(state: State, clock?: Clock) {
    if (clock !== undefined && !(clock instanceof Clock)) throw badArgument('clock is a Clock');
    this.state = state;
    this.#clock = clock;
  }

  /** @internal */
  get [FREEZABLE](): boolean {
    return true;
  }

  /** @internal */
  abstract toContent(): Tagged;

  /** @internal The content of an empty value of this type. */
  protected abstract emptyContent(): Tagged;

  /** @internal Performs on an empty node what gives it this value's state. */
  protected abstract fill(node: Node, transaction: Transaction): void;

  /** Takes in all changes of `other`. Both must be alone: inside a replica, values merge when the replicas do. */
  merge(other: this): this {
    if (!(other instanceof this.constructor))
      throw badArgument(`merge takes another ${this.constructor.name}`);
    if (this.#lease || other.#lease || Object.isFrozen(this) || Object.isFrozen(other)) {
      throw badArgument(
        `a ${this.constructor.name} in a replica has no history of its own: merge the replicas`,
      );
    }
    this.#open();
    this.#absorb(other.#open());
    return this;
  }

  /** A copy that can be changed, and merged with the original if that is alone. */
  [cloneSymbol](): this {
    const copy = new (this.constructor as new (...none: never[]) => this)();
    copy.#adopt(this);
    return copy;
  }

  /** Compares content, and not history. */
  [equalSymbol](other: unknown): boolean {
    return other instanceof this.constructor && this.hasStateOf(other);
  }

  /** @internal */
  hasStateOf(other: unknown): boolean {
    const [mine, theirs] = [this.read(), (other as Convergent).read()];
    if (typeof mine !== 'object') return mine === theirs;
    return canonical(this.toContent()) === canonical((other as Convergent).toContent());
  }

  /** @internal Makes this the draft of `node`. */
  bind(node: Node, lease: Lease): this {
    this.#node = node;
    this.#lease = lease;
    return this;
  }

  /** @internal The node that holds the state, if any does. */
  get node(): Node | undefined {
    if (this.#lease && !this.#lease.transaction) throw draftExpired();
    return this.#node;
  }

  /** @internal The node of a draft, or of a value that is alone. */
  protected openNode(): Node {
    if (!this.#lease) this.#open();
    return this.node!;
  }

  /** @internal */
  protected read(): State {
    return this.#lease ? (this.node!.state as State) : this.state;
  }

  /** @internal */
  protected write<N extends Node>(work: (node: N, transaction: Transaction) => void): this {
    if (this.#lease) work(this.node as N, this.#lease.transaction!);
    else {
      if (Object.isFrozen(this)) throw immutable(this.constructor.name);
      this.#open().transact((transaction) => work(this.#node as N, transaction));
      this.state = this.#node!.state as State;
    }
    return this;
  }

  #adopt(original: this): void {
    this.#clock = original.#clock;
    if (original.#document) {
      this.#start();
      this.#absorb(original.#document);
    } else
      this.state = original.#lease ? (original.node!.assemble(() => undefined) as State) : original.state;
  }

  #absorb(other: Document): void {
    // The trip through a delta leaves no reference to the other's nodes.
    const changes = readDelta(
      writeDelta(
        other.log.since((actor) => this.#document!.log.end(actor)),
        ALONE,
      ),
    );
    for (const { time } of changes) if (time) this.#document!.author.clock.check(time);
    this.#document!.apply(changes);
    this.state = this.#node!.state as State;
  }

  /** The initial state is a change signed with its own digest, so that values that start alike count it once. */
  #open(): Document {
    if (this.#document) return this.#document;
    const actor = fingerprint(this.toContent());
    const time = { wall: 0, counter: 0, node: actor };
    const document = this.#start();
    const transaction = new OpenTransaction(document, true, undefined);
    transaction.begin(actor, 0, time);
    this.fill(this.#node!, transaction);
    const { ops, tick: end } = transaction;
    if (ops.length) document.log.append({ actor, tick: 0, end, time, after: [], ops, isCompacted: false });
    return document;
  }

  #start(): Document {
    this.#document = new Document(
      this.emptyContent(),
      ALONE,
      new Author(this.#clock ?? (sharedClock ??= new Clock('local'))),
    );
    this.#node = this.#document.top.child as Node;
    return this.#document;
  }
}

/** @internal Refuses what `Array.from` would take for an empty list. */
export function iterable<T>(items: Iterable<T>, expected: string): Iterable<T> {
  if (typeof items?.[Symbol.iterator] !== 'function') throw badArgument(expected);
  return items;
}
