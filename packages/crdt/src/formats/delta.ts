/** The latest version of the format of deltas and snapshots. What version 1 can say is still written as version 1. */
export const FORMAT_VERSION = 2;

/** How much of the end of an origin the binary form keeps, in a delta that starts no run. */
export const SHORT_ORIGIN = 3;

/** What all the deltas of a document have in common. */
export interface Lineage {
  /** A digest of the replicas' `id`, or else of their initial value. */
  readonly origin: string;
  /** Whether the replicas have an `id`. */
  readonly isNamed: boolean;
}

/**
 * Edits, as plain JSON to send to other replicas. Its members are a compact encoding, and not meant to be read:
 * `subscribe` gives the same changes as a patch.
 */
export interface Delta extends Steps {
  /** The version of the format. */
  readonly version: number;
  /** A digest of the `id` or the initial value, which all replicas that exchange deltas must share. */
  readonly origin: string;
  /** Who is named in it. */
  readonly actors: readonly string[];
  /** What its undos may bring back, for a replica that has dropped it. */
  readonly restores?: Steps;
}

/** Operations, with like sorted with like. */
export interface Steps {
  /** One letter for each step. It is empty if the edit changed nothing. */
  readonly steps: string;
  /** The steps' whole numbers, in order. */
  readonly numbers: readonly number[];
  /** The characters that the steps insert. */
  readonly text: string;
  /** The names and values that the steps write. */
  readonly values: readonly unknown[];
}

/**
 * The letters of a delta's steps, and what each takes from its numbers, text and values. An actor is an index into
 * `actors`. A target is a tick of the current target actor, as its distance from the tick that the last step reached.
 * Sorting like with like, and keeping numbers small, is what makes a long history compress well.
 */
export const Step = {
  /** Starts a change: actor, first tick. */
  change: 'C',
  /** The change's time: wall time less that of the last timed change, counter. */
  time: 'T',
  /** What the change depends on: actor, tick. */
  after: 'D',
  /** The node of the operations that follow: actor, tick. */
  node: 'N',
  /** The actor of the targets that follow. */
  targetActor: 'A',
  /** The anchor of the next insertion or placement, which is otherwise the start: target. */
  leftOf: 'l',
  rightOf: 'r',
  /** Length; text. */
  insert: 'i',
  /** Target, length. */
  delete: 'd',
  backspace: 'b',
  /** Name. */
  place: 'p',
  /** Name, content. */
  set: 's',
  /** Name. */
  remove: 'x',
  /** Amount. */
  increment: '+',
  /** Name. */
  add: 'a',
  /** Target; name. */
  discard: 'c',
  /** Target, count, level. */
  undo: 'u',

  // Version 2 has these too.
  /** The change has been through compaction. */
  compacted: 'Z',
  /** What must be applied before the change, though it doesn't depend on it: actor, tick. */
  needs: 'W',
  /** Dropped operations: length. */
  skip: '_',
  /** An insertion whose characters were dropped: length. */
  places: 'g',
  /** Amount, total. */
  total: '=',
  /** An initial value that the author of the next `set` has: actor. */
  knows: 'K',
  /** Content. */
  initial: 'I',
  defaults: 'F',

  // Only `restores` has these.
  /** Starts what the next undo carries. */
  group: 'U',
  /** Length; text. */
  fill: 'f',
} as const;
