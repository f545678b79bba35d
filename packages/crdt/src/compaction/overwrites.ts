// The one rule of compaction: a copy of an operation may go once something that had seen it has overwritten it. Nothing
// but an undo of that can bring it back, and such an undo carries a new copy. So replicas needn't agree on what they drop.
import { ensure } from '../../../runtime/src/for-crdt.js';
import { Causality } from '../log/causality.js';
import type { Logged } from '../log/log.js';
import {
  type Change,
  type DeleteOp,
  type Id,
  keyOfId,
  partOf,
  type SetOp,
  type UndoOp,
} from '../log/operation.js';
import type { Node } from '../nodes/node.js';
import { type Entry, ParentNode } from '../nodes/parent-node.js';
import { Clock, type Timestamp } from '../time/clock.js';
import { Hiders, type Span } from './hiders.js';
import type { History } from './history.js';

/** A write in the log. */
export interface Overwrite extends Id {
  readonly time: Timestamp;
  readonly change: Logged;
}

/** An entry, or text that stands for one whose node was dropped. */
export type Register = Entry | string;

/** An index of what overwrote, deleted or undid what. */
export class Overwrites {
  readonly causality: Causality;
  /** For a change that overwrote the work of others: how many ticks of each it is known to have seen. */
  readonly relied = new Map<Logged, Map<string, number>>();
  readonly #writes = new Map<Register, Map<string, Overwrite[]>>();
  /** Each actor's latest write to a register, latest first. */
  readonly #latest = new Map<Register, Overwrite[]>();
  readonly #hiders = new Map<string, Hiders>();
  /** The undos of each write, under its id. */
  readonly #undos = new Map<string, Id[]>();

  constructor(private readonly history: History) {
    this.causality = new Causality(history.log);
  }

  /** Takes in the next change of the log, or the next part of one. */
  add({ actor, tick, time, ops }: Change): void {
    const change = this.history.log.changeAt(actor, tick);
    for (const op of ops) {
      if (op.kind === 'set' && time) {
        const register = this.registerOf(op);
        const byActor = ensure(this.#writes, register, () => new Map<string, Overwrite[]>());
        ensure(byActor, actor, () => []).push({ actor, tick: op.tick, time, change });
        this.#latest.delete(register);
      } else if (op.kind === 'delete') this.#addDeletion(op, actor);
      else if (op.kind === 'undo' && op.level % 2) this.#addUndo(op, { actor, tick: op.tick });
    }
  }

  registerOf({ node, name }: SetOp): Register {
    const owner = this.history.find(node);
    return (owner instanceof ParentNode && owner.entries.get(name)) || `${keyOfId(node)}\n${name}`;
  }

  /** The writes to a register, by actor and in order. */
  writesTo(register: Register): ReadonlyMap<string, readonly Overwrite[]> {
    return this.#writes.get(register) ?? new Map();
  }

  /** Whether a write to `register` had seen `carrier`, and prevails over what was written at `time`. */
  isOverwritten(register: Register, carrier: Id, time: Timestamp | undefined): boolean {
    if (!this.#writes.has(register)) return false;
    const latest = ensure(this.#latest, register, () =>
      Array.from(this.writesTo(register).values(), (writes) => writes.at(-1)!).sort(
        (a, b) => b.change.order - a.change.order,
      ),
    );
    const write = latest.find(
      (each) => this.causality.follows(each, carrier) && prevails(each, carrier, time),
    );
    if (write && write.actor !== carrier.actor) {
      const seen = ensure(this.relied, write.change, () => new Map<string, number>());
      seen.set(carrier.actor, this.causality.seenOf(carrier.actor, write));
    }
    return write !== undefined;
  }

  /** Whether `node`, or one around it, was replaced or removed by a write that had seen `carrier`. It looks below `ceiling`. */
  isBuried(node: Node, carrier: Id, ceiling: Register | undefined): boolean {
    for (let inner = node; inner.home && inner.home !== ceiling; inner = inner.home.owner)
      if (this.isOverwritten(inner.home, carrier, inner.writtenAt)) return true;
    return false;
  }

  /** Whether an undo of the write `id` had seen `carrier`. */
  isUndone(id: Id, carrier: Id): boolean {
    if (!this.#undos.size) return false;
    return (
      this.#undos.get(keyOfId(id))?.findLast((undo) => this.causality.follows(undo, carrier)) !== undefined
    );
  }

  /** The characters of `span` that nothing has hidden since `carrier`, or without one, ever. */
  sparedIn(text: Id, actor: string, span: Span, carrier: Id | undefined): Span[] {
    const hiders = this.#hiders.get(this.#keyOf(text, actor));
    return hiders?.spared(span, (by) => !carrier || this.causality.follows(by, carrier)) ?? [span];
  }

  /** Edits made with and without an `id` have different names for one text. */
  #keyOf(text: Id, actor: string): string {
    return `${keyOfId(this.history.find(text) ?? text)}\n${actor}`;
  }

  #addDeletion(op: DeleteOp, actor: string): void {
    // One that is parked, though its text is here, has hidden nothing yet.
    if (this.history.find(op.node) && !this.history.tookEffect({ actor, tick: op.tick }, op.length)) return;
    for (const { tick, end, level } of this.history.levels.between(actor, op.tick, op.tick + op.length)) {
      const { target, length } = partOf(actor, op, tick, end);
      if (level % 2 === 0) this.#hide(op.node, target, length, { actor, tick });
    }
  }

  #addUndo({ target, count }: UndoOp, by: Id): void {
    for (const { actor, op } of this.history.piecesBetween(target.actor, target.tick, target.tick + count)) {
      const id = { actor, tick: op.tick };
      if (op.kind === 'set') ensure(this.#undos, keyOfId(id), () => []).push(by);
      if (op.kind !== 'insert') continue;
      for (const { tick, end, level } of this.history.levels.between(actor, op.tick, op.tick + op.length))
        if (level % 2) this.#hide(op.node, { actor, tick }, end - tick, by);
    }
  }

  #hide(text: Id, first: Id, length: number, by: Id): void {
    ensure(this.#hiders, this.#keyOf(text, first.actor), () => new Hiders()).add(first.tick, length, by);
  }
}

/** A later write always prevails, unless its author's clock lied. Of two in one change, the later tick does. */
function prevails(write: Overwrite, carrier: Id, time: Timestamp | undefined): boolean {
  return !time || Clock.compare(write.time, time) > (write.actor === carrier.actor ? -1 : 0);
}
