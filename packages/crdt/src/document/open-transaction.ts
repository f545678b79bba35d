import type { Timestamp } from '../time/clock.js';
import { badDelta } from '../errors/errors.js';
import type { Op, SetOp } from '../log/operation.js';
import { Builder } from '../nodes/build.js';
import type { Child } from '../nodes/child.js';
import { Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import type { Write } from '../nodes/register.js';
import type { Gate, Transaction, Witness } from '../nodes/transaction.js';
import type { Document } from './document.js';
import { applyUndo } from './undo.js';

/** A transaction on a document, from its first operation until it is logged or taken back. */
export class OpenTransaction implements Transaction {
  actor = '';
  tick = 0;
  time: Timestamp | undefined = undefined;
  /** What the current actor has performed. */
  ops: Op[] = [];
  readonly guard: Gate | undefined;
  readonly #inverses: (() => unknown)[] = [];
  readonly #recorded: number;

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

  perform(op: Op, node?: Node): void {
    if (op.kind === 'undo') applyUndo(op, this);
    else {
      node ??= this.document.node(op.node);
      this.guard?.enter(node);
      node.apply(op, this);
    }
    this.tick += op.length;
    this.ops.push(op);
  }

  stamp(): Timestamp {
    if (this.time) return this.time;
    if (!this.isLocal) throw badDelta(`its write at tick ${this.tick} has no time`);
    const { wall, counter } = this.document.clock.tick();
    return (this.time = { wall, counter, node: this.actor });
  }

  create({ tick, content }: SetOp, entry: Entry): Child | undefined {
    if (typeof content !== 'object' || !content) return content;
    const builder = new Builder(this.actor, tick);
    const child = builder.build(content, entry.owner.depth + 1);
    if (child instanceof Node) child.home = entry;
    this.document.register(builder.nodes);
    this.onRollback(() => this.document.unregister(builder.nodes));
    return child;
  }

  wrote(write: Write<unknown>): boolean {
    return write.tick === this.tick && write.actor === this.actor;
  }

  touch(node: Node): void {
    this.recorder?.touch(node);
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
    while (this.#inverses.length) this.#inverses.pop()!();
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
}
