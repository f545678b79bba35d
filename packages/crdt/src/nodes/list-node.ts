import type { Fields } from '../../../runtime/src/for-crdt.js';
import { nameOf } from '../content/canonical.js';
import { badDelta } from '../errors/errors.js';
import { INITIAL, type NodeOp, type SetOp } from '../log/operation.js';
import { Sequence } from '../sequence/sequence.js';
import type { Transaction } from './transaction.js';
import { Whole } from '../content/whole.js';
import type { Child } from './child.js';
import { FieldsNode } from './fields-node.js';
import { Node, type ReadChild } from './node.js';
import { type Entry, type Named, ParentNode } from './parent-node.js';
import { firstWrite, winnerOf } from './register.js';

/** The one unit of text that a position takes in the sequence. */
const POSITION = '.';

/**
 * An array. An element's value and its position are separate registers, so a move keeps concurrent edits, and two moves
 * can't make two elements. In a keyed array an element's name is its key, so two insertions can't either.
 */
export class ListNode extends ParentNode {
  readonly sequence = new Sequence<Entry>();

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
  seedElement(child: Child): void {
    const index = this.length;
    const name = this.by === undefined ? `${index}` : this.#keyNameOf(child);
    if (name === undefined || this.entries.has(name))
      throw badDelta('a keyed array has a missing or repeated key');
    const entry = this.seed(name, child);
    const anchor = index ? ({ actor: INITIAL, tick: index - 1, side: 'right' } as const) : undefined;
    entry.position = this.sequence.insert(INITIAL, index, POSITION, anchor, entry);
    entry.positions = [firstWrite(entry.position)];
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
    const position = this.sequence.insert(actor, op.tick, POSITION, op.anchor, entry);
    this.sequence.hideRun(position, 1);
    transaction.onRollback(() => this.sequence.retract(actor, op.tick, op.anchor));
    this.write(entry, (entry.positions ??= []), op, position, transaction);
  }

  protected accepts({ name }: SetOp, child: Child | undefined): boolean {
    if (!this.entries.get(name)!.positions?.length) return false;
    return this.by === undefined || child === undefined || this.#keyNameOf(child) === name;
  }

  protected settle(entry: Entry, transaction?: Transaction): void {
    const child = winnerOf(entry.values)?.value;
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

  #keyNameOf(element: Child): string | undefined {
    let key: unknown;
    if (element instanceof Whole) key = (element.value as Fields | undefined)?.[this.by!];
    else if (element instanceof FieldsNode && element.kind === 'object') {
      const field = element.entries.get(this.by!)?.child;
      if (!(field instanceof Node)) key = field instanceof Whole ? field.value : field;
    }
    return key === undefined ? undefined : nameOf(key);
  }
}
