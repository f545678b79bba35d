import { diffSymbol, hasHooks, type Hooked } from '../values/hooks.js';
import { type Form, formOf, type Schema } from '../schema/schema.js';
import type { SegmentKey } from '../patch/types.js';
import { isObject, isPlain } from '../values/fields.js';
import { tagOf } from '../values/tag.js';
import { arrayContainer } from './containers/arrays.js';
import { objectContainer } from './containers/objects.js';
import { quote, refuse } from './failures.js';
import { doubt } from './rechecks.js';
import { routeOf, type Step } from './route.js';
import type { Run } from './run.js';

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
  copy(object: object): object;
  counterparts(before: object, after: object | undefined, form: Form): Counterpart[];
}

/** Why a path is followed. Only a condition peeks: it takes whatever it can't find for absent. */
export type Access = 'peek' | 'read' | 'write' | 'insert';

const UNTYPED_OBJECT: Form = {};
const UNTYPED_ARRAY: Form = { array: true };

/** Follows a path, and shows `visit` each place below the root. Only for a peek can it give `undefined`. */
export function locate(
  run: Run,
  path: string,
  keys: SegmentKey[] | undefined,
  access: 'peek',
): Place | undefined;
export function locate(
  run: Run,
  path: string,
  keys: SegmentKey[] | undefined,
  access: Access,
  visit?: (place: Place) => void,
): Place;
export function locate(
  run: Run,
  path: string,
  keys: SegmentKey[] | undefined,
  access: Access,
  visit?: (place: Place) => void,
): Place | undefined {
  const { holder, schema } = run;
  let place = createPlace(undefined, holder, UNTYPED_OBJECT, objectContainer);
  place.slot = 'root';
  place.schema = schema;
  place.exists = true;
  place.value = holder.root;

  for (let step = routeOf(path); ; step = step.next) {
    if (place.schema?.ignore) refuse('IGNORED', `${quote(path)} is ignored`);
    if (place.schema?.readonly) place.isReadonly = true;
    if (!step) return place;
    const child = enter(place);
    const key = keys?.find(({ at }) => at === place.depth);
    child?.container.find(run, child, step, key, access === 'insert' && !step.next);

    const isUnknown = child ? !child.schema && !child.isUntyped : isLeaf(place.schema);
    if (isUnknown && run.validates) {
      if (access === 'peek') return undefined;
      const reason = `the type has no ${quote(step.name)} there`;
      if (access === 'read' || !child) refuse('UNKNOWN_PATH', reason);
      doubt(run, child, 'UNKNOWN_PATH', reason);
    }
    if (!child)
      return access === 'peek' ? undefined : refuse('PATH_NOT_FOUND', `nothing holds ${quote(step.name)}`);
    if (key?.by !== undefined && child.form.array && child.slot === -1) {
      refuse('KEY_NOT_FOUND', `no element has that ${quote(key.by)}`);
    }
    visit?.(child);
    place = child;
  }
}

function isLeaf(schema: Schema | undefined): boolean {
  return !!schema && !schema.any && !schema.forms?.some(({ kind }) => !kind || kind.container);
}

/** A place inside the value of `parent`, with its slot yet to be found. */
function enter(parent: Place): Place | undefined {
  const { schema, value } = parent;
  if (!isObject(value) || parent.form.kind?.name === 'Set') return undefined;
  const form = formOf(schema, value) ?? (Array.isArray(value) ? UNTYPED_ARRAY : UNTYPED_OBJECT);
  const container = containerOf(form, value);
  const isHooked = !!form.instance && hasHooks(value);
  if (!container || (isHooked && !(value as Hooked)[diffSymbol])) return undefined;
  const place = createPlace(parent, value, form, container);
  place.isUntyped ||= isHooked;
  return place;
}

/** The container for an object of some form, if paths lead into it. */
export function containerOf({ kind, array, instance }: Form, value: object): Container | undefined {
  if (kind) return kind.container as Container | undefined;
  if (array) return arrayContainer;
  return instance || isPlain(value) || tagOf(value) === 'Object' ? objectContainer : undefined;
}

function createPlace(parent: Place | undefined, object: object, form: Form, container: Container): Place {
  return {
    parent,
    depth: parent ? parent.depth + 1 : 0,
    object,
    form,
    container,
    slot: undefined,
    schema: undefined,
    exists: false,
    value: undefined,
    isReadonly: !!parent?.isReadonly,
    isUntyped: !!parent?.isUntyped,
  };
}

/** Readies a place for a write. Where the target must stay as it is, that copies the objects on the way to it. */
export function writable(run: Run, place: Place): Place {
  const { owned } = run;
  const { parent, object } = place;
  if (!owned || !parent || owned.has(object)) return place;
  writable(run, parent);
  owned.add((place.object = parent.value = place.container.copy(object)));
  // The copy equals the original, so it can stay when its operation is undone.
  const mark = run.undos.length;
  parent.container.write(run, parent, place.object);
  run.undos.length = mark;
  return place;
}
