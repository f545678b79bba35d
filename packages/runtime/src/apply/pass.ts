// The state that every patch needs. It is small, since most patches take their type's route and need no more.
import type { Fields, Operation } from '../patch/types.js';
import type { Form } from '../schema/schema.js';
import type { Step } from './route.js';

/** One patch on its way through a target. */
export interface Pass {
  root: unknown;
  /** Set where the target must stay as it is, so that each object is copied before the first write to it. */
  isCopying: boolean;
  isStrict: boolean;
  /** The operation under way, and its position. */
  operation: Operation;
  index: number;
  /** The last step of a move's `from`. */
  from: Step | undefined;
  lastWrite: Write | undefined;
  /** Whether a write has left `undefined` in a property, which is deleted if the patch succeeds. */
  hasEmptied: boolean;
  /** Whether a value may have changed its position, so that the original no longer tells what is a copy. */
  isShifted: boolean;
  /** The objects that this patch made: the latest few in a list, and the rest in a Set. */
  made: Made | undefined;
  madeCount: number;
  madeSet: Set<unknown> | undefined;
  notes: Note[] | undefined;
}

/** How a write changed its object. */
export type Effect = 'set' | 'created' | 'inserted' | 'removed';

/** A write on a route, linked to the one before it. */
export interface Write {
  effect: Effect;
  object: object;
  slot: string | number;
  old: unknown;
  value: unknown;
  previous: Write | undefined;
}

interface Made {
  object: unknown;
  previous: Made | undefined;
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

/** The state before the first operation. */
export function createPass(root: unknown, isCopying: boolean, isStrict: boolean): Pass {
  return {
    root,
    isCopying,
    isStrict,
    operation: undefined as never,
    index: 0,
    from: undefined,
    lastWrite: undefined,
    hasEmptied: false,
    isShifted: false,
    made: undefined,
    madeCount: 0,
    madeSet: undefined,
    notes: undefined,
  };
}

/** Records that the patch made an object, and so may write to it. */
export function claim<V>(pass: Pass, object: V): V {
  pass.made = { object, previous: pass.made };
  pass.madeCount++;
  return object;
}

/** Whether the patch made an object. */
export function owns(pass: Pass, object: unknown): boolean {
  let { made } = pass;
  if (pass.madeCount > LISTED) {
    for (pass.madeSet ??= new Set(); made; made = made.previous) pass.madeSet.add(made.object);
    pass.made = made;
    pass.madeCount = 0;
  }
  for (; made; made = made.previous) if (made.object === object) return true;
  return !!pass.madeSet?.has(object);
}

/** Takes back the writes from `write` back to `mark`. */
export function revert(write: Write | undefined, mark: Write | undefined): void {
  for (; write !== mark; write = write!.previous) {
    const { effect, object, slot, old } = write!;
    if (effect === 'inserted') (object as unknown[]).splice(slot as number, 1);
    else if (effect === 'removed') (object as unknown[]).splice(slot as number, 0, old);
    else if (effect === 'created') delete (object as Fields)[slot];
    // A write is recorded before it is tried, and the object may have refused it.
    else if (!Object.is((object as Fields)[slot], old)) (object as Fields)[slot] = old;
  }
}

/** Deletes the properties that were emptied. Until now they held their positions, in case the patch was undone. */
export function commit({ hasEmptied, lastWrite }: Pass): void {
  for (let write = hasEmptied && lastWrite; write; write = write.previous) {
    const { effect, object, slot, value } = write as Write & { object: Fields };
    if (effect === 'set' && value === undefined && object[slot] === undefined) delete object[slot];
  }
}
