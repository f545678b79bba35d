// The state that every patch needs. It is small, since most patches take their type's route and need no more.
import type { Operation } from '../patch/types.js';
import type { Form } from '../schema/schema.js';
import type { Step } from './route.js';

/** V8 tests a small integer for truth in one step, and a boolean field in several. Routes test these all the time. */
type Flag = 0 | 1;

/** One patch on its way through a target. */
export interface Pass {
  root: unknown;
  /** Set where the target must stay as it is, so that each object is copied before the first write to it. */
  isCopying: Flag;
  isStrict: Flag;
  /** Whether a copied value may have changed its position, so that the original no longer tells what is a copy. */
  isShifted: Flag;
  /** Whether properties come or go: in a copy, whether they may, and in the target, whether one is yet to be deleted. */
  reshapes: Flag;
  /** The position of the next operation. */
  index: number;
  details: Details;
  /** The objects that this patch has made. It is unset while the original is enough to tell them. */
  made: Made | undefined;
  notes: Note[] | undefined;
  /** The objects with tags inside the values that the patch has brought. Nothing in them was there before it. */
  brought?: Set<unknown>;
}

/** What a route needs to know of the operation under way, besides its path and its value. */
export interface Details extends Pick<Operation, 'op' | 'keys' | 'fromKeys' | 'old'> {
  /** The last step of a move's `from`. */
  from: Step | undefined;
  /** Set for a removal after which nothing can fail, so that it needs no undo. */
  isFinal: boolean;
}

/** The details of most operations. */
const REPLACING: Details = {
  op: 'replace',
  keys: undefined,
  from: undefined,
  fromKeys: undefined,
  old: undefined,
  isFinal: false,
};

/** A list of objects, from the latest back. The end of a long list is held as a Set. */
interface Made {
  object: unknown;
  previous: Made | undefined;
  length: number;
}

/** A value with tags inside has left a slot, or come to it. These are judged together when the patch ends. */
export interface Note {
  object: object;
  form: Form;
  /** The property's name, the entry's key or the element's key. An element without a key has none. */
  identity: unknown;
  /** Set for a slot that the type declares, which can't go as a whole the way an entry can. */
  isDeclared: boolean;
  slot: unknown;
  old: unknown;
  value: unknown;
  index: number;
}

/** Up to this many objects, a list is searched sooner than a Set is filled. */
const LISTED = 16;

/** The state before the operation at `index`. */
export function createPass(root: unknown, isCopying: boolean, isStrict: boolean, index = 0): Pass {
  return {
    root,
    isCopying: isCopying ? 1 : 0,
    isStrict: isStrict ? 1 : 0,
    isShifted: isCopying && index > 0 ? 1 : 0,
    reshapes: 0,
    index,
    details: REPLACING,
    made: undefined,
    notes: undefined,
  };
}

const NOTHING_MADE: Made = { object: undefined, previous: undefined, length: 0 };

/** From now on, the objects that the patch makes are recorded. */
export function trackCopies(pass: Pass): void {
  pass.made ??= NOTHING_MADE;
}

/** Records that the patch made an object, and so may write to it. */
export function claim<V>(pass: Pass, object: V): V {
  const previous = pass.made;
  if (previous !== undefined) pass.made = { object, previous, length: previous.length + 1 };
  return object;
}

/** Whether the patch is known to have made an object. */
export function owns(pass: Pass, object: unknown): boolean {
  let made = pass.made!;
  if (made.length > LISTED) made = pass.made = folded(made);
  for (; made.previous; made = made.previous) if (made.object === object) return true;
  return !!(made.object as Set<unknown> | undefined)?.has(object);
}

function folded(list: Made): Made {
  let end = list;
  while (end.previous) end = end.previous;
  const set = (end.object ?? new Set()) as Set<unknown>;
  for (; list.previous; list = list.previous) set.add(list.object);
  return { object: set, previous: undefined, length: 0 };
}
