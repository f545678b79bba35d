import { DeepError } from '../../../runtime/src/index.js';
import { badDelta } from '../errors/errors.js';
import { type Change, type Id, isRun, type UndoOp } from '../log/operation.js';
import type { OpenTransaction } from './open-transaction.js';
import { revive } from './revival.js';

/** Compaction drops the undos between, so levels can jump. This keeps a jump from using up all that there are. */
const MAX_JUMP = 2 ** 32;

/** Raises the levels that `op` names, and puts each operation whose level changes parity in or out of force. */
export function applyUndo(op: UndoOp, transaction: OpenTransaction): void {
  const { target, count, level } = op;
  const { document } = transaction;
  const { actor, tick } = target;
  if (tick + count > document.log.end(actor)) throw badDelta("it undoes what hasn't been done");
  if (op.restores && document.gaps.exist) revive(op.restores, transaction);

  for (const stretch of document.levels.between(actor, tick, tick + count)) {
    if (level <= stretch.level) continue;
    // Its sender saw the level below, which has therefore arrived.
    if (level > (transaction.isCompacted ? MAX_JUMP : stretch.level + 1))
      throw badDelta('it skips a level of undo');
    document.levels.set(actor, { ...stretch, level });
    transaction.onRollback(() => document.levels.set(actor, stretch));
    if (level % 2 === stretch.level % 2) continue;

    const inForce = level % 2 === 0;
    const pieces = document.piecesBetween(actor, stretch.tick, stretch.end);
    for (const piece of inForce ? pieces : pieces.reverse())
      document.node(piece.op.node).enforce(piece, inForce, transaction);
  }
  op.restores ??= restoresFor(op, transaction);
}

function restoresFor(op: UndoOp, transaction: OpenTransaction): UndoOp['restores'] {
  const { document, isLocal } = transaction;
  const restores = document.tookEffect(op.target, op.count)
    ? document.restoresFor(op, transaction)
    : undefined;
  if (restores) return restores;
  if (isLocal) throw compactedDelta();
  throw new DeepError(
    'COMPACTED',
    "the delta has an undo from an older release of deep, which doesn't carry what it brings back, and this replica has dropped that: open its sender's snapshot with this release, and sync again",
  );
}

function compactedDelta(): DeepError {
  return new DeepError(
    'NOT_REVERSIBLE',
    "the delta can't be reversed here: it, or what it overwrote, has been compacted",
  );
}

/** Undoes `changes`, which have been applied, last first. Undoing an undo puts back what that undid. */
export function reverseChanges(changes: readonly Change[], transaction: OpenTransaction): void {
  const { log } = transaction.document;
  for (const { actor, tick, end } of changes.toReversed()) {
    if (!isRun(actor)) continue;
    let plainEnd = end;
    for (const op of log.opsBetween(actor, tick, end).reverse()) {
      if (log.changeAt(actor, op.tick).isCompacted) throw compactedDelta();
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
      restores: undefined,
    });
  }
}
