import { type Content, ticksFor } from '../content/content.js';
import type { NodeOp, SetOp } from '../log/operation.js';
import type { Run } from '../sequence/run.js';
import type { Transaction } from './transaction.js';
import type { Child } from './child.js';
import { Node } from './node.js';
import { addWrite, findWrite, firstWrite, type Write } from './register.js';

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
  protected abstract accepts(op: SetOp, child: Child | undefined): boolean;

  /** Makes `entry` show its winning writes. There is no transaction while one is rolled back. */
  protected abstract settle(entry: Entry, transaction?: Transaction): void;

  /** The segment of a JSON Pointer that leads to `entry` now. */
  abstract segmentOf(entry: Named): string;

  /** Adds an entry of the content that the node is created with. */
  seed(name: string, child: Child): Entry {
    const entry = new Entry(this, name, [firstWrite(child)]);
    entry.child = child;
    if (child instanceof Node) child.home = entry;
    this.entries.set(name, entry);
    return entry;
  }

  /** Writes `content` to an entry, or with `undefined` removes it. */
  set(name: string, content: Content | undefined, transaction: Transaction): void {
    const length = ticksFor(content);
    transaction.perform({ kind: 'set', tick: transaction.tick, length, node: this, name, content }, this);
  }

  apply(op: NodeOp, transaction: Transaction): void {
    if (op.kind !== 'set') this.refuse(op);
    const entry = this.entryFor(op.name, transaction);
    const child = transaction.create(op, entry);
    if (!this.accepts(op, child)) this.refuse(op);
    transaction.guard?.admit(entry, child, transaction.isLocal);
    this.write(entry, entry.values, op, child, transaction);
  }

  enforce(op: NodeOp, actor: string, inForce: boolean, transaction: Transaction): void {
    const entry = this.entries.get((op as SetOp).name)!;
    const write = findWrite<unknown>(op.kind === 'set' ? entry.values : entry.positions!, actor, op.tick);
    write.inForce = inForce;
    transaction.onRollback(() => {
      write.inForce = !inForce;
      this.settle(entry);
    });
    this.settle(entry, transaction);
  }

  protected entryFor(name: string, transaction: Transaction): Entry {
    let entry = this.entries.get(name);
    if (!entry) {
      this.entries.set(name, (entry = new Entry(this, name, [])));
      transaction.onRollback(() => this.entries.delete(name));
    }
    return entry;
  }

  protected write<V>(
    entry: Entry,
    register: Write<V>[],
    op: NodeOp,
    value: V,
    transaction: Transaction,
  ): void {
    const { actor } = transaction;
    const at = addWrite(register, { actor, tick: op.tick, time: transaction.stamp(), value, inForce: true });
    transaction.onRollback(() => {
      register.splice(at, 1);
      this.settle(entry);
    });
    this.settle(entry, transaction);
  }
}
