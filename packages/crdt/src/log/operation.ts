import type { Timestamp } from '../time/clock.js';
import { indexAtTick } from '../sorted/search.js';
import type { Content, ContentRecord } from '../content/content.js';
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

/** The anchor of the unit at `index` of those that a text or a list is created with. */
export function anchorOfSeed(index: number): Anchor {
  return index ? { actor: INITIAL, tick: index - 1, side: 'right' } : undefined;
}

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
  /** Where an initial value has an object too: the initial values that its author's version has. */
  readonly knows: readonly string[] | undefined;
}

/** Gives a list's element a position: its first, or a new one. */
export interface PlaceOp extends OnNode<'place'> {
  readonly name: string;
  readonly anchor: Anchor;
}

export interface InsertOp extends OnNode<'insert'> {
  readonly anchor: Anchor;
  /** Empty if compaction dropped the characters and left their places. */
  readonly text: string;
}

/** Gives back the dropped characters whose ids are its ticks. Only an undo carries it. */
export interface FillOp extends OnNode<'fill'> {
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
  /** After compaction: the sum of this increment and all that its actor made before, undone or not. */
  readonly total: number | undefined;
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
  /**
   * What it may bring back into view, for the replicas that have dropped it. An undo that comes without this, from
   * `reverse` or from the first release, is given it when it is applied.
   */
  restores: readonly Piece[] | undefined;
}

/** Ticks whose operations compaction dropped. */
export interface SkipOp extends Ticks {
  readonly kind: 'skip';
}

/** What one version of an app starts from. It is the only operation of an actor that is named after its content. */
export type SeedOp =
  | (Ticks & { readonly kind: 'initial'; readonly content: Content })
  | (Ticks & { readonly kind: 'defaults'; readonly content: ContentRecord });

/**
 * An operation apart from its change. A value that a node was created with is a `set` by `INITIAL`, or by the actor of
 * an initial value, and has no time.
 */
export interface Piece {
  readonly actor: string;
  readonly time: Timestamp | undefined;
  readonly op: NodeOp;
}

export type NodeOp = SetOp | PlaceOp | InsertOp | FillOp | DeleteOp | IncrementOp | AddOp | DiscardOp;
export type Op = NodeOp | UndoOp | SkipOp | SeedOp;

/** One or more whole edits that an actor made in a row. */
export interface Change extends Id {
  /** The tick after its last. */
  end: number;
  /** When its `set` and `place` operations were made. Nothing else needs a time. */
  readonly time: Timestamp | undefined;
  /** What must be applied first, besides the actor's earlier ticks: each actor's ticks below the one named. */
  readonly after: readonly Id[];
  readonly ops: Op[];
  /** Whether it has been through compaction, and may have holes. */
  readonly isCompacted: boolean;
  /** What else must be applied first, though it may have been made later: the writes that explain its holes. */
  readonly needs?: readonly Id[];
}

export function isNodeOp(op: Op): op is NodeOp {
  return 'node' in op;
}

export function isSeedOp(op: Op): op is SeedOp {
  return op.kind === 'initial' || op.kind === 'defaults';
}

/** Whether `actor` is a run of a replica, and not `INITIAL` or the name of a seed. */
export function isRun(actor: string): boolean {
  return actor.includes('@') || actor.includes('#');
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
  if (op.kind === 'skip') return { kind: 'skip', tick, length };
  if (op.kind !== 'insert' && op.kind !== 'fill')
    throw badDelta(`it cuts the operation at tick ${op.tick} in two`);
  return { ...op, tick, length, text: op.text.slice(skipped, skipped + length) };
}

/** Like `sliceOp`, for a part that is to be applied: the later part of an insertion follows the earlier. */
export function partOf<O extends Op>(actor: string, op: O, from: number, to: number): O {
  const part = sliceOp(op, from, to) as O;
  const isCut = part.kind === 'insert' && part.tick > op.tick;
  return isCut ? { ...part, anchor: { actor, tick: part.tick - 1, side: 'right' } } : part;
}

/** The part of `change` from `tick` on. */
export function sliceChange(change: Change, tick: number): Change {
  if (tick <= change.tick) return change;
  const { actor, end, time, isCompacted } = change;
  const ops = change.ops.slice(indexAtTick(change.ops, tick));
  ops[0] = partOf(actor, ops[0], tick, end);
  return { actor, tick, end, time, after: [], ops, isCompacted };
}

/** One operation that does what `a` and then `b` do, if there is one. Both are by `actor`. */
export function joinOps(actor: string, a: Op, b: Op): Op | undefined {
  const { tick } = a;
  const length = a.length + b.length;
  if (a.kind === 'insert' && b.kind === 'insert' && isSameId(a.node, b.node)) {
    const { anchor } = b;
    if (!a.text !== !b.text) return undefined;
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

/** Text that stands for `id`, as the key of a Map. */
export function keyOfId({ actor, tick }: Id): string {
  return `${tick}@${actor}`;
}

export function isSameId(a: Id, b: Id): boolean {
  return a.tick === b.tick && a.actor === b.actor;
}

const NO_TIMES: readonly Timestamp[] = [];

/** The time of a change, and those of the writes that its undos carry. */
export function timesIn({ time, ops }: Change): readonly Timestamp[] {
  let times = time ? [time] : undefined;
  for (const op of ops) {
    if (op.kind === 'undo')
      for (const piece of op.restores ?? []) if (piece.time) (times ??= []).push(piece.time);
  }
  return times ?? NO_TIMES;
}
