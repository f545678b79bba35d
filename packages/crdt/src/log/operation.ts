import type { Timestamp } from '../time/clock.js';
import { indexAtTick } from '../sorted/search.js';
import type { Content } from '../content/content.js';
import { badDelta } from '../errors/errors.js';

/**
 * Names an operation, or a node, character or list position that one made. An actor is one run of one replica, and
 * numbers what it does with consecutive ticks.
 */
export interface Id {
  readonly actor: string;
  readonly tick: number;
}

/** The actor of the initial value's nodes, and, within a node, of the content that it was created with. */
export const INITIAL = '';

/** The unit that an insertion is a child of, or `undefined` for the start of the sequence. */
export type Anchor = (Id & { readonly side: 'left' | 'right' }) | undefined;

interface Ticks {
  readonly tick: number;
  /** One tick for each character that it inserts or deletes, or node that it creates, and at least one. */
  readonly length: number;
}

interface OnNode<Kind> extends Ticks {
  readonly kind: Kind;
  readonly node: Id;
}

/** Writes a field, an entry or a list's element. Without `content`, removes it. */
export interface SetOp extends OnNode<'set'> {
  readonly name: string;
  readonly content: Content | undefined;
}

/** Gives a list's element a position: its first, or a new one. */
export interface PlaceOp extends OnNode<'place'> {
  readonly name: string;
  readonly anchor: Anchor;
}

export interface InsertOp extends OnNode<'insert'> {
  readonly anchor: Anchor;
  readonly text: string;
}

/** Deletes `length` characters with consecutive ids, the lowest of which is `target`. */
export interface DeleteOp extends OnNode<'delete'> {
  readonly target: Id;
  /** Its first tick deleted the last character, as Backspace does. */
  readonly backward: boolean;
}

export interface IncrementOp extends OnNode<'increment'> {
  readonly amount: number;
}

export interface AddOp extends OnNode<'add'> {
  readonly name: string;
}

/** Cancels one addition of a member to a set. */
export interface DiscardOp extends OnNode<'discard'> {
  readonly name: string;
  readonly target: Id;
}

/** Raises the undo level of `count` ticks from `target`. What has an odd level is out of force. */
export interface UndoOp extends Ticks {
  readonly kind: 'undo';
  readonly target: Id;
  readonly count: number;
  readonly level: number;
}

export type NodeOp = SetOp | PlaceOp | InsertOp | DeleteOp | IncrementOp | AddOp | DiscardOp;
export type Op = NodeOp | UndoOp;

/** One or more whole edits that an actor made in a row. */
export interface Change extends Id {
  /** The tick after its last. */
  end: number;
  /** When its `set` and `place` operations were made. Nothing else needs a time. */
  readonly time: Timestamp | undefined;
  /** What must be applied first, besides the actor's earlier ticks: each actor's ticks below the one named. */
  readonly after: readonly Id[];
  readonly ops: Op[];
}

/** The part of `op` between two ticks. Only operations on characters have parts. */
export function sliceOp(op: Op, from: number, to: number): Op {
  const end = op.tick + op.length;
  if (from <= op.tick && to >= end) return op;
  const tick = Math.max(from, op.tick);
  const length = Math.min(to, end) - tick;
  const skipped = tick - op.tick;
  if (op.kind === 'delete') {
    const offset = op.backward ? op.length - skipped - length : skipped;
    return { ...op, tick, length, target: { actor: op.target.actor, tick: op.target.tick + offset } };
  }
  if (op.kind !== 'insert') throw badDelta(`it cuts the operation at tick ${op.tick} in two`);
  return { ...op, tick, length, text: op.text.slice(skipped, skipped + length) };
}

/** The part of `change` from `tick` on. */
export function sliceChange(change: Change, tick: number): Change {
  if (tick <= change.tick) return change;
  const { actor, end, time } = change;
  const ops = change.ops.slice(indexAtTick(change.ops, tick));
  const first = sliceOp(ops[0], tick, end);
  const isCut = first !== ops[0] && first.kind === 'insert';
  ops[0] = isCut ? { ...first, anchor: { actor, tick: tick - 1, side: 'right' } } : first;
  return { actor, tick, end, time, after: [], ops };
}

/** One operation that does what `a` and then `b` do, if there is one. Both are by `actor`. */
export function joinOps(actor: string, a: Op, b: Op): Op | undefined {
  const { tick } = a;
  const length = a.length + b.length;
  if (a.kind === 'insert' && b.kind === 'insert' && isSameId(a.node, b.node)) {
    const { anchor } = b;
    if (anchor?.side !== 'right' || anchor.actor !== actor || anchor.tick !== b.tick - 1) return undefined;
    return { kind: 'insert', tick, length, node: a.node, anchor: a.anchor, text: a.text + b.text };
  }
  if (a.kind === 'delete' && b.kind === 'delete' && isSameId(a.node, b.node)) {
    if (a.target.actor !== b.target.actor) return undefined;
    if (!a.backward && !b.backward && b.target.tick === a.target.tick + a.length) {
      return { kind: 'delete', tick, length, node: a.node, target: a.target, backward: false };
    }
    if (mayRunBackward(a) && mayRunBackward(b) && a.target.tick === b.target.tick + b.length) {
      return { kind: 'delete', tick, length, node: a.node, target: b.target, backward: true };
    }
  }
  return undefined;
}

function mayRunBackward(op: DeleteOp): boolean {
  return op.backward || op.length === 1;
}

export function isSameId(a: Id, b: Id): boolean {
  return a.tick === b.tick && a.actor === b.actor;
}
