import type { Rules } from '../../../runtime/src/index.js';
import type { PlacedTag } from '../shapes/placed-tags.js';
import type { ShapeId } from '../shapes/shape.js';

export type Routine = 'diff' | 'apply' | 'patched' | 'equal' | 'clone' | 'model';

/**
 * How a call site uses its routine, which decides what the entry function does with an options argument.
 * - `bare`: it is called on the spot, with no options besides literal rules.
 * - `options`: it is called with an object literal whose rules, if any, are all literal.
 * - `runtime`: it is called with options or rules that only the running program knows.
 * - `value`: the routine itself is taken, as in `deep.diff<User>()` or an uncalled `deep.diff<User>`.
 */
export type Usage = 'bare' | 'options' | 'runtime' | 'value';

/** What one call site needs. */
export interface RoutineRequest {
  routine: Routine;
  shape: ShapeId;
  usage: Usage;
  /** The literal rules of the call. They are built into the routine. */
  rules?: Rules;
}

/** A place where a routine hands over to the dynamic engine. */
export interface DynamicUse {
  /** Where, as a pointer with `*` for any element. It is `''` for the whole call. */
  path: string;
  reason: string;
  /** A tag that goes dynamic with it, in another member of its union, and that no rule stands in for. */
  lostTag?: PlacedTag;
}

export interface EmittedEntry {
  /** The function that takes the callee's place, with the public signature. `model`'s returns the model. */
  name: string;
  dynamic: DynamicUse[];
}

export interface Emitted {
  /** What `code` needs from `deep/runtime`. */
  imports: { imported: string; local: string }[];
  /** Top-level declarations in plain JavaScript, free of side effects. */
  code: string;
  /** One for each request, in order. */
  entries: EmittedEntry[];
}

/** Turns a wished-for name into one that nothing in the module uses, and never gives the same one twice. */
export type UniqueName = (wish: string) => string;
