import { ensure } from '../../../runtime/src/for-crdt.js';
import type { Missing } from '../errors/errors.js';
import type { Log } from '../log/log.js';
import { isNodeOp, isRun, type Piece, sliceOp } from '../log/operation.js';
import { type Stretch, TickMarks } from '../log/tick-marks.js';
import type { Transaction } from '../nodes/transaction.js';
import { SortedList } from '../sorted/sorted-list.js';

/** What has become of a tick in the log. */
export const Fate = {
  applied: 0,
  /** Its operation was dropped, or is parked. */
  absent: 1,
  /** It was absent until an undo brought it, or what it needed. */
  revived: 2,
} as const;

/** The operations of a log that haven't simply taken effect, because some replica compacted its history. */
export class Gaps {
  /** Whether the document has met anything compacted. */
  exist = false;
  readonly fates = new TickMarks();
  /** Operations on things that were dropped. They are kept and passed on, and take effect if those come back. */
  parked: Piece[] = [];
  readonly #revived = new Map<string, SortedList<Piece>>();

  constructor(private readonly log: Log) {}

  /** Whether what an operation misses may have been dropped. */
  explain({ id }: Missing): boolean {
    if (!id || !isRun(id.actor)) return this.exist;
    if (this.fates.at(id.actor, id.tick) !== Fate.applied) return true;
    return id.tick < this.log.end(id.actor) && this.log.changeAt(id.actor, id.tick).isCompacted;
  }

  open(transaction: Transaction): void {
    if (!this.exist) transaction.onRollback(() => (this.exist = false));
    this.exist = true;
  }

  mark(actor: string, stretch: Stretch, transaction: Transaction): void {
    const before = this.fates.between(actor, stretch.tick, stretch.end);
    this.fates.set(actor, stretch);
    transaction.onRollback(() => before.forEach((old) => this.fates.set(actor, old)));
  }

  park(piece: Piece, transaction: Transaction): void {
    this.parked.push(piece);
    transaction.onRollback(() => this.parked.pop());
  }

  /** Takes out all that is parked. */
  unpark(transaction: Transaction): Piece[] {
    const { parked } = this;
    this.parked = [];
    transaction.onRollback(() => (this.parked = parked));
    return parked;
  }

  noteRevived(piece: Piece, transaction: Transaction): void {
    const { actor, op } = piece;
    this.mark(actor, { tick: op.tick, end: op.tick + op.length, level: Fate.revived }, transaction);
    const revived = ensure(
      this.#revived,
      actor,
      () => new SortedList<Piece>((a, b) => a.op.tick - b.op.tick),
    );
    revived.add(piece);
    transaction.onRollback(() => revived.delete(piece));
  }

  /** The operations of `actor` between two ticks that have taken effect on a node, cut to fit. */
  piecesBetween(actor: string, from: number, to: number): Piece[] {
    const pieces: Piece[] = [];
    for (const { tick, end, level } of this.fates.between(actor, from, to)) {
      if (level === Fate.applied) {
        for (const op of this.log.opsBetween(actor, tick, end))
          if (isNodeOp(op)) pieces.push({ actor, time: this.log.changeAt(actor, op.tick).time, op });
      }
      for (let at = tick; level === Fate.revived && at < end; at += pieces.at(-1)!.op.length) {
        const piece = this.#revived.get(actor)!.atMost({ op: { tick: at } } as Piece)!;
        pieces.push({ ...piece, op: sliceOp(piece.op, at, end) as Piece['op'] });
      }
    }
    return pieces;
  }
}
