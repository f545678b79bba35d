// What a node needs of the world above it while it changes.
import type { Content } from '../content/content.js';
import type { Op, SetOp } from '../log/operation.js';
import type { Timestamp } from '../time/clock.js';
import type { Child } from './child.js';
import type { Node } from './node.js';
import type { Entry } from './parent-node.js';
import type { Write } from './register.js';

/** Operations that take effect as they are performed, and that can all be taken back. */
export interface Transaction {
  readonly actor: string;
  /** The tick of the operation being performed, or else of the next. */
  readonly tick: number;
  readonly isLocal: boolean;
  readonly guard: Gate | undefined;
  readonly recorder: Witness | undefined;
  /** `node` is the node that `op` names, if the caller has it. */
  perform(op: Op, node?: Node): void;
  /** The time of this change's writes. */
  stamp(): Timestamp;
  /** Makes what `op` writes to `entry`. */
  create(op: SetOp, entry: Entry): Child | undefined;
  /** What a local write of `content` to an entry of `owner` says that it `knows`. */
  knowledgeFor(owner: Node, content: Content | undefined): readonly string[] | undefined;
  /** Says that `node` may be showing something that compaction dropped. */
  suspect(node: Node): void;
  /** Says that `entry` shows something that the guard couldn't judge when it was written. */
  review(entry: Entry): void;
  /** Whether the operation being performed made `write`. */
  wrote(write: Write<unknown>): boolean;
  /** Says that the value of `node` is about to change. `keepsPaths` says that no node in it comes, goes or moves. */
  touch(node: Node, keepsPaths?: boolean): void;
  onRollback(inverse: () => unknown): void;
}

/** Is asked before each write, and throws to refuse it. */
export interface Gate {
  /** An operation is about to change `node`. */
  enter(node: Node): void;
  /** `child` is about to be written to `entry`. It is `undefined` for a removal. */
  admit(entry: Entry, child: Child | undefined, isLocal: boolean): void;
  /** The member called `name` is about to be added to a Set. */
  admitMember(set: Node, name: string): void;
  /** What `entry` holds has changed without a write: it has gained seeds. */
  reread(entry: Entry): void;
  /** Judges what `entry` shows, as a whole. */
  review(entry: Entry): void;
}

/** Is told of each change to what a document shows, as it happens. */
export interface Witness {
  /** Whether an ignored field changed. */
  sawIgnored: boolean;
  /** A point to `rewind` to. */
  mark(): number;
  rewind(mark: number): void;
  /** Notes only the net effect of `work`, in the course of which the value may have holes. */
  wholesale<T>(work: () => T): T;
  /** `node` is about to change. */
  touch(node: Node): void;
  write(entry: Entry, old: Child | undefined, child: Child | undefined): void;
  /** `entry` is about to move. Gives a function to call once it has. */
  move(entry: Entry): () => void;
  member(set: Node, name: string, isAdded: boolean): void;
}
