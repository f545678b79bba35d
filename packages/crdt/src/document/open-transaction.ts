import type { Content } from '../content/content.js';
import { badDelta, Missing } from '../errors/errors.js';
import type { NodeOp, Op, Piece, SetOp } from '../log/operation.js';
import { Builder } from '../nodes/build.js';
import type { Child } from '../nodes/child.js';
import { FieldsNode } from '../nodes/fields-node.js';
import { Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import type { Write } from '../nodes/register.js';
import type { Gate, Transaction, Witness } from '../nodes/transaction.js';
import { appended } from '../sorted/appended.js';
import type { Timestamp } from '../time/clock.js';
import type { Document } from './document.js';
import { Fate } from './gaps.js';
import { applyUndo } from './undo.js';

/** A transaction on a document, from its first operation until it is logged or taken back. */
export class OpenTransaction implements Transaction {
  actor = '';
  tick = 0;
  time: Timestamp | undefined = undefined;
  /** What a local transaction has performed. */
  ops: Op[] = [];
  /** Whether the change being applied has been through compaction. */
  isCompacted = false;
  /** The nodes that may be showing a hole. */
  suspects: Set<Node> | undefined = undefined;
  /** The operations that it has parked, and what each missed. */
  parked: [Piece, Missing][] | undefined = undefined;
  readonly guard: Gate | undefined;
  readonly #inverses: (() => unknown)[] = [];
  readonly #recorded: number;
  /** The entries that have gained seeds, until the guard has read them, and those that it has yet to judge. */
  #seeded: Entry[] | undefined = undefined;
  #reviews: Set<Entry> | undefined = undefined;

  constructor(
    readonly document: Document,
    readonly isLocal: boolean,
    readonly recorder: Witness | undefined,
  ) {
    this.guard = document.guard;
    this.#recorded = recorder?.mark() ?? 0;
  }

  begin(actor: string, tick: number, time: Timestamp | undefined): void {
    this.actor = actor;
    this.tick = tick;
    this.time = time;
    if (this.ops.length) this.ops = [];
  }

  /** Grows with everything that is done. */
  get size(): number {
    return this.#inverses.length;
  }

  perform(op: Op, node?: Node): void {
    const { actor, tick, document } = this;
    switch (op.kind) {
      case 'undo':
        applyUndo(op, this);
        break;
      case 'skip':
        document.gaps.mark(actor, { tick, end: tick + op.length, level: Fate.absent }, this);
        break;
      case 'initial':
      case 'defaults':
        if (!document.upgrades) throw badDelta('it has an initial value, and this replica has no id');
        document.upgrades.apply(op, this);
        break;
      default:
        if (node || !document.gaps.exist) this.#apply(op, node ?? document.node(op.node));
        else this.#applyOrPark(op);
    }
    this.#reread();
    this.tick += op.length;
    if (this.isLocal) this.ops = appended(this.ops, op);
  }

  /** Runs `work` as the author of `piece`. */
  as({ actor, time, op }: Piece, work: () => void): void {
    const outer = { actor: this.actor, tick: this.tick, time: this.time };
    Object.assign(this, { actor, tick: op.tick, time });
    try {
      work();
      this.#reread();
    } finally {
      Object.assign(this, outer);
    }
  }

  /** Runs `work`. If it throws, takes back what it did, and gives the error. It must have recorded nothing by then. */
  attempt(work: () => void): unknown {
    const { size } = this;
    try {
      return void work();
    } catch (error) {
      this.#rollbackTo(size);
      return error;
    }
  }

  stamp(): Timestamp {
    if (this.time) return this.time;
    if (!this.isLocal) throw badDelta(`its write at tick ${this.tick} has no time`);
    const { wall, counter } = this.document.author.clock.tick();
    return (this.time = { wall, counter, node: this.actor });
  }

  create({ tick, content, knows }: SetOp, entry: Entry): Child | undefined {
    if (typeof content !== 'object' || !content) return content;
    const builder = new Builder(this.actor, tick);
    const child = builder.build(content, entry.owner, entry.name);
    if (child instanceof Node) child.writtenAt = this.time;
    this.adopt(builder, child, entry, knows);
    // The guard is about to read all of it.
    this.#seeded = undefined;
    return child;
  }

  /** Makes the nodes that `builder` made part of the document, with `child` in `entry`. */
  adopt(
    { nodes, sawHole }: Builder,
    child: Child | undefined,
    entry: Entry,
    knows: readonly string[] | undefined,
  ): void {
    if (!(child instanceof Node)) return;
    const { document } = this;
    child.home = entry;
    document.register(nodes);
    this.onRollback(() => document.unregister(nodes));
    for (const node of sawHole || knows ? nodes : []) {
      if (node instanceof FieldsNode) node.knows = knows;
      if (sawHole) this.suspect(node);
      node.isUnchecked = sawHole;
    }
    document.upgrades?.complete(nodes, this);
  }

  knowledgeFor(owner: Node, content: Content | undefined): readonly string[] | undefined {
    return this.document.upgrades?.knowledgeFor(owner, content);
  }

  suspect(node: Node): void {
    (this.suspects ??= new Set()).add(node);
  }

  review(entry: Entry): void {
    if (this.guard) (this.#reviews ??= new Set()).add(entry);
  }

  /** Says that `entry` has gained a seed. */
  noteSeeded(entry: Entry): void {
    if (this.guard) (this.#seeded ??= []).push(entry);
  }

  /** Lets the guard judge what it couldn't while the value had holes, or was between two versions. */
  finish(): void {
    for (const entry of this.#reviews ?? []) if (entry.owner.isShown) this.guard!.review(entry);
  }

  wrote(write: Write<unknown>): boolean {
    return write.tick === this.tick && write.actor === this.actor;
  }

  touch(node: Node, keepsPaths = false): void {
    if (!keepsPaths) this.recorder?.touch(node);
    // A node has a snapshot only if all that it shows have one, so the walk can stop at the first without.
    for (let stale: Node | undefined = node; stale?.snapshot !== undefined; stale = stale.parent) {
      const [owner, snapshot] = [stale, stale.snapshot];
      owner.snapshot = undefined;
      this.onRollback(() => (owner.snapshot = snapshot));
    }
  }

  onRollback(inverse: () => unknown): void {
    this.#inverses.push(inverse);
  }

  rollback(): void {
    this.#rollbackTo(0);
    this.recorder?.rewind(this.#recorded);
  }

  /** Runs `read` on the document as it was before this local transaction. */
  aside<T>(read: () => T): T {
    const { ops } = this;
    if (!ops.length) return read();
    this.rollback();
    this.begin(this.actor, ops[0].tick, this.time);
    try {
      return read();
    } finally {
      for (const op of ops) this.perform(op);
    }
  }

  #apply(op: NodeOp, node: Node): void {
    this.guard?.enter(node);
    node.apply(op, this);
  }

  #applyOrPark(op: NodeOp): void {
    const { actor, tick, time, document } = this;
    const error = this.attempt(() => this.#apply(op, document.node(op.node)));
    if (!error) return;
    if (!(error instanceof Missing && (this.isCompacted || document.gaps.explain(error)))) throw error;
    document.gaps.mark(actor, { tick, end: tick + op.length, level: Fate.absent }, this);
    const piece = { actor, time, op };
    document.gaps.park(piece, this);
    (this.parked ??= []).push([piece, error]);
  }

  /** The guard reads an entry with all inside it, so only the outermost are given to it. */
  #reread(): void {
    if (!this.#seeded) return;
    const seeded = new Set(this.#seeded);
    this.#seeded = undefined;
    for (const entry of seeded) {
      if (seeded.has(entry.owner.home!)) continue;
      this.guard!.reread(entry);
      this.review(entry);
    }
  }

  #rollbackTo(size: number): void {
    while (this.#inverses.length > size) this.#inverses.pop()!();
  }
}
