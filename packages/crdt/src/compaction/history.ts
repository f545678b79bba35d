import type { Log, Logged } from '../log/log.js';
import { type Change, type Id, isNodeOp, type Piece, type UndoOp } from '../log/operation.js';
import type { TickMarks } from '../log/tick-marks.js';
import type { Node } from '../nodes/node.js';

/** What compaction reads of a document. */
export interface History {
  readonly log: Log;
  /** How often each tick has been undone and redone. What has an odd level is out of force. */
  readonly levels: TickMarks;
  /** The node with this id, unless compaction dropped it. */
  find(id: Id): Node | undefined;
  /** Whether none of `count` ticks from `first` was dropped or parked. */
  tookEffect(first: Id, count: number): boolean;
  /** The operations of `actor` between two ticks that have taken effect on a node, cut to fit. */
  piecesBetween(actor: string, from: number, to: number): Piece[];
}

/** An operation in the log, or a copy of one in an undo. Compaction keeps or drops each copy by itself. */
export interface Copy {
  readonly piece: Piece;
  /** The operation that brought it: itself, or the undo. */
  readonly carrier: Id;
  readonly undo: UndoOp | undefined;
  /** The change that the carrier is in. */
  readonly change: Logged;
}

/** Goes through a log as it grows. */
export class LogReader {
  readonly #read = new Map<string, number>();

  constructor(private readonly log: Log) {}

  /** What has been appended since the last call. */
  next(): Change[] {
    const changes = this.log.since((actor) => this.#read.get(actor) ?? 0);
    for (const { actor, end } of changes) this.#read.set(actor, end);
    return changes;
  }
}

/** The copies in a change, or in a part of one. */
export function copiesIn({ actor, tick, time, ops }: Change, log: Log): Copy[] {
  const change = log.changeAt(actor, tick);
  return ops.flatMap((op): Copy[] => {
    const carrier = { actor, tick: op.tick };
    if (isNodeOp(op)) return [{ piece: { actor, time, op }, carrier, undo: undefined, change }];
    return op.kind === 'undo' ? op.restores!.map((piece) => ({ piece, carrier, undo: op, change })) : [];
  });
}

/** Whether all that `undo` did has been redone or undone again. The later undo then carries all that matters. */
export function isSuperseded({ target, count, level }: UndoOp, { levels }: History): boolean {
  return levels.between(target.actor, target.tick, target.tick + count).every((each) => each.level > level);
}
