import type { Form, Schema } from '../../../runtime/src/for-crdt.js';
import type { Id, NodeOp, Piece } from '../log/operation.js';
import { badDelta } from '../errors/errors.js';
import type { Transaction } from './transaction.js';
import type { Timestamp } from '../time/clock.js';
import type { Child } from './child.js';
import type { Entry } from './parent-node.js';

export type ConvergentKind = 'text' | 'counter' | 'orset' | 'lww' | 'lwwmap';
type NodeKind = 'root' | 'object' | 'tuple' | 'map' | 'list' | 'set' | ConvergentKind;

/** Gives the value of a child, and thereby says whether a node's value is a shared snapshot or a copy. */
export type ReadChild = (child: Child) => unknown;

/** A part of the document that merges by itself. It keeps every write, so that any can be undone. */
export abstract class Node implements Id {
  /** The entry that it was written to. It is part of the document only while it is that entry's `child`. */
  home: Entry | undefined = undefined;
  /** How the model describes it, as chosen by the content that it was created with. */
  form: Form | undefined = undefined;
  schema: Schema | undefined = undefined;
  isReadonly = false;
  /** Whether it was made with holes, or inside such a node, so that a model couldn't judge it at once. */
  isUnchecked = false;
  /** The time of the write that made it, unless it is a seed. */
  writtenAt: Timestamp | undefined = undefined;
  /** Whether a Map or a Set has had a key that is no string. */
  hasOtherKeys = false;
  /** How many nodes it is inside. */
  depth = 0;
  /** Its immutable value, if that was read since it last changed. */
  snapshot: unknown = undefined;

  constructor(
    readonly kind: NodeKind,
    readonly actor: string,
    readonly tick: number,
  ) {}

  /** Its plain value, or for a convergent type a copy of its state. */
  abstract assemble(read: ReadChild): unknown;

  /** Applies an operation by the transaction's actor, and tells the transaction how to take it back. */
  abstract apply(op: NodeOp, transaction: Transaction): void;

  /** Puts an operation that was applied earlier out of force, or back in. */
  abstract enforce(piece: Piece, inForce: boolean, transaction: Transaction): void;

  /** The node that shows this one now. */
  get parent(): Node | undefined {
    return this.home?.child === this ? this.home.owner : undefined;
  }

  /** Whether it is part of the document's value now. */
  get isShown(): boolean {
    return this.kind === 'root' || (this.parent?.isShown ?? false);
  }

  /** Whether something that compaction dropped should be showing in it. */
  get showsHole(): boolean {
    return false;
  }

  /** For a convergent type, its state, which may change with the node. */
  get state(): unknown {
    return undefined;
  }

  protected refuse(op: NodeOp): never {
    throw badDelta(`its "${op.kind}" at tick ${op.tick} doesn't fit the ${this.kind} that it names`);
  }
}

export function isConvergent(kind: string | undefined): kind is ConvergentKind {
  return kind === 'text' || kind === 'counter' || kind === 'orset' || kind === 'lww' || kind === 'lwwmap';
}
