// How a replica takes back from an undo what it had dropped, or was never sent.
import { isGone, ticksFor } from '../content/content.js';
import { badDelta, Missing } from '../errors/errors.js';
import { INITIAL, isRun, partOf, type Piece, type SetOp } from '../log/operation.js';
import { Builder } from '../nodes/build.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import { type Entry, ParentNode } from '../nodes/parent-node.js';
import { findWrite, seedFrom, timeGiven } from '../nodes/register.js';
import { TextNode } from '../nodes/text-node.js';
import { Fate } from './gaps.js';
import type { OpenTransaction } from './open-transaction.js';
import { plant } from './plant.js';

/** Applies what is new among `pieces`, and then the parked operations that this makes possible. */
export function revive(pieces: readonly Piece[], transaction: OpenTransaction): void {
  const { document } = transaction;
  const { gaps } = document;
  let size = transaction.size;
  let isNew = false;
  for (const piece of pieces) {
    const error = transaction.attempt(() => reviveOne(piece, transaction));
    if (error && !(error instanceof Missing)) throw error;
    isNew ||= !error && transaction.size > size;
    if (error) gaps.park(piece, transaction);
    size = transaction.size;
  }
  if (isNew) document.forgetIndex();

  for (let count = Infinity; isNew && gaps.parked.length < count;) {
    const parked = gaps.unpark(transaction);
    count = parked.length;
    // One that turns out to be bad is dropped, since the undo isn't at fault.
    for (const piece of parked)
      if (transaction.attempt(() => reviveOne(piece, transaction)) instanceof Missing)
        gaps.park(piece, transaction);
  }
}

function reviveOne(piece: Piece, transaction: OpenTransaction): void {
  const { actor, op } = piece;
  if (op.kind === 'fill' || !isRun(actor)) return transaction.as(piece, () => refill(piece, transaction));
  for (const { tick, end, level } of transaction.document.gaps.fates.between(
    actor,
    op.tick,
    op.tick + op.length,
  )) {
    const part = { ...piece, op: partOf(actor, op, tick, end) };
    transaction.as(part, () => (level === Fate.absent ? applyLate : refill)(part, transaction));
  }
}

function applyLate(piece: Piece, transaction: OpenTransaction): void {
  const { actor, op } = piece;
  const { document } = transaction;
  const node = document.node(op.node);
  transaction.guard?.enter(node);
  node.apply(op, transaction);
  document.gaps.noteRevived(piece, transaction);
  for (const { tick, end, level } of document.levels.between(actor, op.tick, op.tick + op.length))
    if (level % 2) node.enforce({ ...piece, op: partOf(actor, op, tick, end) }, false, transaction);
}

/** Gives an operation that has taken effect the characters, the value or the sum that it came without. */
function refill(piece: Piece, transaction: OpenTransaction): void {
  const { actor, op } = piece;
  const node = transaction.document.node(op.node);
  if (op.kind === 'increment' && op.total !== undefined) {
    transaction.guard?.enter(node);
    node.apply(op, transaction);
  } else if ((op.kind === 'insert' || op.kind === 'fill') && node instanceof TextNode) {
    if (!node.fill(actor, op.tick, op.text, transaction))
      throw badDelta('it restores other text than was deleted');
  } else if (
    op.kind === 'set' &&
    node instanceof ParentNode &&
    op.content !== undefined &&
    !isGone(op.content)
  ) {
    const entry = node.entries.get(op.name);
    if (!entry) throw new Missing(`the entry ${op.name}`);
    (isRun(actor) ? refillWrite : refillSeed)(piece, op, entry, transaction);
  }
}

function refillWrite({ time }: Piece, op: SetOp, entry: Entry, transaction: OpenTransaction): void {
  const dropped = time && findWrite(entry.values, time, op.tick);
  if (!dropped || !fitsHole(op, entry, dropped.content)) return;
  const value = transaction.create(op, entry);
  transaction.guard?.admit(entry, value, false);
  entry.owner.write(entry, entry.values, { ...dropped, value, content: op.content }, transaction, dropped);
}

function refillSeed({ actor }: Piece, op: SetOp, entry: Entry, transaction: OpenTransaction): void {
  const dropped = seedFrom(entry.values, actor);
  if (!dropped || !fitsHole(op, entry, dropped.content)) return;
  const { owner } = entry;
  transaction.document.upgrades?.numbering.forget();
  const builder = new Builder(
    actor === INITIAL ? owner.actor : INITIAL,
    dropped.firstTick,
    timeGiven(dropped),
  );
  plant(entry, op.content!, dropped.tick, builder, transaction, {
    dropped,
    knows: (owner as FieldsNode).knows,
  });
}

function fitsHole(op: SetOp, { owner }: Entry, hole: SetOp['content']): boolean {
  if (!isGone(hole)) return false;
  if (ticksFor(hole) === op.length && owner.accepts(op)) return true;
  throw badDelta('it restores another value than was dropped');
}
