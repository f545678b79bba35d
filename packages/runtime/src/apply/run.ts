import type { ApplyOptions, Operation, Patch, SegmentKey } from '../patch/types.js';
import type { Form, Schema } from '../schema/schema.js';
import type { Fault } from './failures.js';
import { type Note, type Pass, trackCopies } from './pass.js';
import type { Step } from './route.js';

/** The state of a patch in which some operation needs more than its type's route. The maps are made when needed. */
export interface Run {
  pass: Pass;
  schema: Schema;
  /** Holds the root, so that the root has a place like any other value. */
  holder: { root: unknown };
  options: ApplyOptions;
  validates: boolean;
  tags: TagChecks | undefined;
  unions: UnionChecks | undefined;
  /** Set only for a patch of data with cycles. */
  cycles: CycleLinks | undefined;
  /** The operation under way, and its position. */
  operation: Operation | undefined;
  index: number;
  /** Set where the target must stay as it is. */
  owned: boolean;
  undos: (() => void)[];
  /** What must hold once every operation has run. Each may refuse. */
  checks?: (() => void)[];
  /** Among those checks, the last for each path that names a derived getter. */
  derived?: Map<string, () => void>;
  /** What is left to do once the patch has succeeded, or has been undone. */
  endings: ((isCommitted: boolean) => void)[];
  logs: string[];
  /** How many values have been copied within the target, and a share of those read. */
  spent: number;
  /** How many levels `move` has taken values down. */
  sunk: number;
  /** Big arrays that are held in chunks. */
  lists?: Map<object, Chunks>;
  /** For each big array, the number of slow steps taken on it so far. */
  slowSteps?: Map<object, number>;
  /** For each object, the arrays inside it whose latest contents are only in their chunks. */
  stale?: Map<unknown, Set<Chunks>>;
  /** For each Map and Set, its keys by their text. */
  texts?: Map<object, Map<string, unknown[]>>;
  /** The Maps and Sets whose order has been noted. */
  ordered?: Set<object>;
  /** For each object whose fields have been copied, what its getters gave, until that copy is used up. */
  setters?: Map<object, Map<string, unknown> | undefined>;
  /** The objects that must fit their types when the patch ends. */
  rechecks?: Map<object, unknown>;
}

/** What stands in for a big array. */
interface Chunks {
  flush(): void;
}

/** Where a path leads: one slot of one object, whether or not anything stands there. */
export interface Place {
  /** The place of `object`. Only the root has none. */
  parent: Place | undefined;
  depth: number;
  object: object;
  form: Form;
  container: Container;
  /** The property's name, the element's index or the entry's key. */
  slot: unknown;
  schema: Schema | undefined;
  exists: boolean;
  value: unknown;
  /** Whether this place or one above it is readonly. */
  isReadonly: boolean;
  /** Set inside an instance with a diff hook, about which the type says nothing. */
  isUntyped: boolean;
  /** Set inside an object that others may hold too, which even `apply` copies before it writes. */
  isShared: boolean;
  /** Set where the value is a default on a prototype. */
  isInherited?: boolean;
  /** Set at a getter with no setter. */
  isDerived?: boolean;
  /** Set where such a getter makes a new object each time, so that nothing in it is to be written. */
  isFleeting?: boolean;
  /** Tells `object`, once the patch has succeeded, that something inside the value has changed. */
  onWriteInside?: (isCommitted: boolean) => void;
}

/** A child before and after its parent is replaced, under its name. `keep` puts the old child into the new parent. */
export type Counterpart = [name: string, before: unknown, after: unknown, keep: () => void];

/** How one sort of object is read and written. Every write records its undo. */
export interface Container {
  /** Fills in the place's `slot`, `schema`, `exists` and `value`. */
  find(run: Run, place: Place, step: Step, key: SegmentKey | undefined, inserts: boolean): void;
  /** Overwrites the value if the place `exists`, and otherwise inserts it. */
  write(run: Run, place: Place, value: unknown): void;
  remove(run: Run, place: Place): void;
  /** A shallow copy. */
  copy(object: object, form: Form): object;
  /** The segment for a key that may be no string. */
  nameOf?(key: unknown, form: Form): string;
  /** Only a collection has these. The guards pair the children of objects and arrays. */
  counterparts?(before: object, after: object | undefined, form: Form): Counterpart[];
}

/** Where a value that is written comes from, if not from the patch: another place, or the same array. */
export type Passage = 'carried' | 'reordered';

/** What upholds `readonly` and `ignore`. A bundle holds it only for a type that has those tags. */
export interface TagChecks {
  /** Makes a write or a removal by calling `change`, and notes what that does to values with tags inside. */
  watch(run: Run, place: Place, value: unknown, change: (value: unknown) => void, passage?: Passage): void;
  /** Refuses to give an object another variant whose tags differ. */
  protectVariant(run: Run, value: unknown, from: Form, to: Form | undefined): void;
  /** Whether some notes are plainly in order, so that they need no `judge`. */
  areHarmless(notes: Note[]): boolean;
  judge(run: Run, patch: Patch<unknown>): Fault[];
  /** Takes out of a merge patch's faults whatever depends on the contents of an ignored field. */
  conceal(faults: Fault[]): Fault[];
}

/** What keeps unions and tuples to their types. A bundle holds it only for a type that has those. */
export interface UnionChecks {
  /** Checks what a write does to the objects around it, and gives the schema that the new value must fit. */
  prepare(run: Run, place: Place, value: unknown, resizes: boolean): Schema | undefined;
  /** Puts a refusal off, if an object around the place may yet come to fit its type, and tells whether it did. */
  defer(run: Run, place: Place, code: string, reason: string): boolean;
  judge(run: Run, patch: Patch<unknown>): Fault[];
}

/** What keeps cycles closed. A bundle holds it only for a type that can have them. */
export interface CycleLinks {
  /** Sees to it that a value, just copied from the patch, will point back to the real objects around its place. */
  watch(run: Run, place: Place, value: unknown): void;
  /** Points at `to` whatever pointed at `from`, whose contents it has taken over. */
  moveRoot(from: unknown, to: object): void;
}

/** The state before the first operation that goes the general way. */
export function createRun(
  pass: Pass,
  schema: Schema,
  options: ApplyOptions,
  tags?: TagChecks,
  unions?: UnionChecks,
  cycles?: CycleLinks,
): Run {
  trackCopies(pass);
  pass.isShifted = pass.isCopying;
  return {
    pass,
    schema,
    holder: pass,
    options,
    validates: options.validate !== false && !(schema.any && !schema.objectsOnly),
    tags,
    unions,
    cycles,
    operation: undefined,
    index: -1,
    owned: !!pass.isCopying,
    undos: [],
    endings: [],
    logs: [],
    spent: 0,
    sunk: 0,
  };
}

/** Undoes the writes after the first `mark`. */
export function undoTo({ undos }: Run, mark: number): void {
  while (undos.length > mark) undos.pop()!();
}

/** Brings a part of the target up to date, before something reads all of it. */
export function settled<V>({ stale }: Run, value: V): V {
  stale?.get(value)?.forEach((list) => list.flush());
  stale?.delete(value);
  return value;
}
