import { badDelta } from '../errors/errors.js';
import type { Change, Id, UndoOp } from '../log/operation.js';
import type { OpenTransaction } from './open-transaction.js';

/** Raises the levels that `op` names, and puts each operation whose level changes parity in or out of force. */
export function applyUndo({ target, count, level }: UndoOp, transaction: OpenTransaction): void {
  const { document } = transaction;
  const { actor, tick } = target;
  if (tick + count > document.log.end(actor)) throw badDelta("it undoes what hasn't been done");

  for (const stretch of document.levels.between(actor, tick, tick + count)) {
    if (level <= stretch.level) continue;
    // Its sender saw the level below, which has therefore arrived. A jump could use up all the levels there are.
    if (level > stretch.level + 1) throw badDelta('it skips a level of undo');
    document.levels.set(actor, { ...stretch, level });
    transaction.onRollback(() => document.levels.set(actor, stretch));

    const inForce = level % 2 === 0;
    const ops = document.log.opsBetween(actor, stretch.tick, stretch.end);
    for (const op of inForce ? ops : ops.reverse()) {
      if (op.kind !== 'undo') document.node(op.node).enforce(op, actor, inForce, transaction);
    }
  }
}

/** Undoes `changes`, which have been applied, last first. Undoing an undo puts back what that undid. */
export function reverseChanges(changes: readonly Change[], transaction: OpenTransaction): void {
  for (const { actor, tick, end } of changes.toReversed()) {
    let plainEnd = end;
    for (const op of transaction.document.log.opsBetween(actor, tick, end).reverse()) {
      if (op.kind !== 'undo') continue;
      flip({ actor, tick: op.tick + op.length }, plainEnd, 0, transaction);
      flip(op.target, op.target.tick + op.count, op.level % 2, transaction);
      plainEnd = op.tick;
    }
    flip({ actor, tick }, plainEnd, 0, transaction);
  }
}

/** Raises by one the level of each tick from `first` up to `end` whose level has this parity. */
function flip(first: Id, end: number, parity: number, transaction: OpenTransaction): void {
  const { actor } = first;
  for (const stretch of transaction.document.levels.between(actor, first.tick, end)) {
    if (stretch.level % 2 !== parity) continue;
    const target = { actor, tick: stretch.tick };
    const count = stretch.end - stretch.tick;
    transaction.perform({
      kind: 'undo',
      tick: transaction.tick,
      length: 1,
      target,
      count,
      level: stretch.level + 1,
    });
  }
}
