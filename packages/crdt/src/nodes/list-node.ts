import { isGone } from '../content/content.js';
import { keyNameIn } from '../content/whole.js';
import { badDelta, Missing } from '../errors/errors.js';
import { type Anchor, anchorOfSeed, INITIAL, type NodeOp, type SetOp } from '../log/operation.js';
import type { Run } from '../sequence/run.js';
import { Sequence } from '../sequence/sequence.js';
import type { Child } from './child.js';
import type { ReadChild } from './node.js';
import { type Entry, type Named, ParentNode } from './parent-node.js';
import { seedWrite, winnerOf, type Write } from './register.js';
import type { Transaction } from './transaction.js';

/** The one unit of text that a position takes in the sequence. */
const POSITION = '.';

/**
 * An array. An element's value and its position are separate registers, so a move keeps concurrent edits, and two moves
 * can't make two elements. In a keyed array an element's name is its key, so two insertions can't either.
 */
export class ListNode extends ParentNode {
  readonly sequence = new Sequence<Entry>();
  /** The elements that it was created with, in their first order. */
  readonly seeded: Entry[] = [];

  constructor(
    actor: string,
    tick: number,
    override readonly by: string | undefined,
  ) {
    super('list', actor, tick);
  }

  get length(): number {
    return this.sequence.tree.size;
  }

  at(index: number): Entry {
    return this.sequence.tree.find(index).run.item!;
  }

  segmentOf({ name }: Named): string {
    const position = this.entries.get(name)?.position;
    return position ? `${this.sequence.tree.indexOf(position)}` : '-';
  }

  assemble(read: ReadChild): unknown[] {
    return this.sequence.tree.items().map((entry) => read(entry.child!));
  }

  /** Appends an element of the content that the list is created with. */
  override seed(name: string, write: Write<Child | undefined>): Entry {
    if (this.entries.has(name)) throw badDelta('a keyed array has a missing or repeated key');
    const entry = super.seed(name, write);
    const index = this.seeded.push(entry) - 1;
    const position = this.sequence.insert(INITIAL, index, POSITION, anchorOfSeed(index), entry);
    entry.positions = [seedWrite(position, undefined)];
    if (write.value === undefined) this.sequence.hideRun(position, 1);
    else entry.position = position;
    return entry;
  }

  /** Gives a place after the other seeds to an element that only a later initial value has. */
  extend(name: string, transaction: Transaction): Entry {
    const entry = this.entryFor(name, transaction);
    const index = this.seeded.push(entry) - 1;
    transaction.onRollback(() => this.seeded.pop());
    const position = this.#addPosition(entry, INITIAL, index, anchorOfSeed(index), transaction);
    this.write(entry, (entry.positions ??= []), seedWrite(position, undefined), transaction);
    return entry;
  }

  /** Puts the element called `name` straight after `previous`, or at the start. */
  place(name: string, previous: Entry | undefined, transaction: Transaction): void {
    const anchor = this.sequence.anchorAfter(previous?.position);
    transaction.perform({ kind: 'place', tick: transaction.tick, length: 1, node: this, name, anchor }, this);
  }

  override apply(op: NodeOp, transaction: Transaction): void {
    if (op.kind !== 'place') return super.apply(op, transaction);
    const { actor } = transaction;
    const entry = this.entryFor(op.name, transaction);
    const value = this.#addPosition(entry, actor, op.tick, op.anchor, transaction);
    const write = {
      actor,
      tick: op.tick,
      time: transaction.stamp(),
      value,
      content: undefined,
      inForce: true,
    };
    this.write(entry, (entry.positions ??= []), write, transaction);
  }

  accepts({ name, content }: SetOp): boolean {
    if (!this.entries.get(name)?.positions?.length) throw new Missing(`the element ${name}`);
    return (
      this.by === undefined ||
      content === undefined ||
      isGone(content) ||
      keyNameIn(content, this.by) === name
    );
  }

  protected show(entry: Entry, child: Child | undefined, transaction?: Transaction): void {
    // Somebody else's write keeps an element whose insertion was undone. It stays where it was first put.
    const position =
      child === undefined ? undefined : (winnerOf(entry.positions!) ?? entry.positions![0]).value;
    const { child: old, position: oldPosition } = entry;
    if (child === old && position === oldPosition) return;

    transaction?.touch(this);
    const recorder = transaction?.recorder;
    if (oldPosition && child !== old) recorder?.write(entry, old, child);
    if (position !== oldPosition) {
      const moved = oldPosition && position && recorder?.move(entry);
      if (oldPosition) this.sequence.hideRun(oldPosition, 1);
      if (position) this.sequence.hideRun(position, -1);
      entry.position = position;
      moved?.();
    }
    entry.child = child;
    if (!oldPosition) recorder?.write(entry, undefined, child);
  }

  #addPosition(
    entry: Entry,
    actor: string,
    tick: number,
    anchor: Anchor,
    transaction: Transaction,
  ): Run<Entry> {
    const position = this.sequence.insert(actor, tick, POSITION, anchor, entry);
    this.sequence.hideRun(position, 1);
    transaction.onRollback(() => this.sequence.retract(actor, tick, 1, anchor));
    return position;
  }
}
