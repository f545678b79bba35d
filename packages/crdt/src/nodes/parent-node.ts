import { type Content, isGone, ticksFor } from '../content/content.js';
import type { NodeOp, Piece, SetOp } from '../log/operation.js';
import type { Run } from '../sequence/run.js';
import type { Transaction } from './transaction.js';
import type { Child } from './child.js';
import { Node } from './node.js';
import { addWrite, findWrite, removeWrite, setForce, showsHole, winnerOf, type Write } from './register.js';

/** A field of an object, an entry of a map or an element of a list. */
export class Entry {
  /** What it shows now: `undefined` if it is absent. */
  child: Child | undefined = undefined;
  /** In a list: every position that it was given. */
  positions: Write<Run<Entry>>[] | undefined = undefined;
  /** In a list: where it shows now. */
  position: Run<Entry> | undefined = undefined;

  constructor(
    readonly owner: ParentNode,
    readonly name: string,
    /** Every value that it was given. `undefined` is a removal. */
    readonly values: Write<Child | undefined>[],
  ) {}
}

/** An entry that may not exist yet. */
export type Named = Pick<Entry, 'name'>;

/** A node of named entries, each a last-writer-wins register. */
export abstract class ParentNode extends Node {
  readonly entries = new Map<string, Entry>();
  /** In a keyed list, the key property of the elements. */
  readonly by: string | undefined = undefined;

  /** Whether this node could hold what `op` writes, whatever else has happened to it. */
  abstract accepts(op: SetOp): boolean;

  /** Makes `entry` show `child`, or be absent. There is no transaction while one is rolled back. */
  protected abstract show(entry: Entry, child: Child | undefined, transaction?: Transaction): void;

  /** The segment of a JSON Pointer that leads to `entry` now. */
  abstract segmentOf(entry: Named): string;

  override get showsHole(): boolean {
    return [...this.entries.values()].some(({ values }) => showsHole(values));
  }

  /** Adds an entry of the content that the node is created with. */
  seed(name: string, write: Write<Child | undefined>): Entry {
    const entry = new Entry(this, name, [write]);
    entry.child = write.value;
    if (write.value instanceof Node) write.value.home = entry;
    this.entries.set(name, entry);
    return entry;
  }

  /** Writes `content` to an entry, or with `undefined` removes it. */
  set(name: string, content: Content | undefined, transaction: Transaction): void {
    const { tick } = transaction;
    const knows = transaction.knowledgeFor(this, content);
    transaction.perform(
      { kind: 'set', tick, length: ticksFor(content), node: this, name, content, knows },
      this,
    );
  }

  apply(op: NodeOp, transaction: Transaction): void {
    if (op.kind !== 'set' || !this.accepts(op)) this.refuse(op);
    const entry = this.entryFor(op.name, transaction);
    const time = transaction.stamp();
    const { tick, content } = op;
    const value = transaction.create(op, entry);
    if (!isGone(content)) transaction.guard?.admit(entry, value, transaction.isLocal);
    this.write(
      entry,
      entry.values,
      { actor: transaction.actor, tick, time, value, content, inForce: true },
      transaction,
    );
  }

  enforce({ op, time }: Piece, inForce: boolean, transaction: Transaction): void {
    const entry = this.entries.get((op as SetOp).name)!;
    const register: Write<unknown>[] = op.kind === 'set' ? entry.values : entry.positions!;
    const write = findWrite(register, time!, op.tick)!;
    setForce(register, write, inForce);
    transaction.onRollback(() => {
      setForce(register, write, !inForce);
      this.#settle(entry);
    });
    this.#settle(entry, transaction);
  }

  entryFor(name: string, transaction: Transaction): Entry {
    let entry = this.entries.get(name);
    if (!entry) {
      this.entries.set(name, (entry = new Entry(this, name, [])));
      transaction.onRollback(() => this.entries.delete(name));
    }
    return entry;
  }

  /** Adds `write` to one of the registers of `entry`. It takes the place of `dropped`, if that is given. */
  write<V>(
    entry: Entry,
    register: Write<V>[],
    write: Write<V>,
    transaction: Transaction,
    dropped?: Write<V>,
  ): void {
    if (dropped) removeWrite(register, dropped);
    addWrite(register, write);
    transaction.onRollback(() => {
      removeWrite(register, write);
      if (dropped) addWrite(register, dropped);
      this.#settle(entry);
    });
    this.#settle(entry, transaction);
  }

  #settle(entry: Entry, transaction?: Transaction): void {
    const winner = winnerOf(entry.values);
    const child = winner?.value;
    if (child === undefined && isGone(winner?.content)) transaction?.suspect(this);
    if (child instanceof Node && child.isUnchecked) transaction?.review(entry);
    this.show(entry, child, transaction);
  }
}
