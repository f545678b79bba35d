/** The version of the format of deltas and snapshots. */
export const FORMAT_VERSION = 1;

/**
 * Edits, as plain JSON to send to other replicas. Its members are a compact encoding, and not meant to be read:
 * `subscribe` gives the same changes as a patch.
 */
export interface Delta {
  /** The version of the format. */
  readonly version: number;
  /** A digest of the initial value, which all replicas that exchange deltas must share. */
  readonly origin: string;
  /** Who is named in it. */
  readonly actors: readonly string[];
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
} as const;
