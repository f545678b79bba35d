import type { SegmentKey } from '../../patch/types.js';
import { type Form, formOf, type Schema } from '../../schema/schema.js';
import { isObject } from '../../values/fields.js';
import { diffSymbol, hasHooks, type Hooked } from '../../values/hooks.js';
import { containerOf } from '../containers/container-of.js';
import { objectContainer } from '../containers/objects.js';
import { quote, refuse } from '../failures.js';
import { doubt } from '../place.js';
import { routeOf } from '../route.js';
import type { Container, Place, Run } from '../run.js';

/** Why a path is followed. Only a condition peeks: it takes whatever it can't find for absent. */
export type Access = 'peek' | 'read' | 'write' | 'insert';

const UNTYPED_OBJECT: Form = {};
const UNTYPED_ARRAY: Form = { array: true };

/** Follows a path, and shows `visit` each place below the root. Only for a peek can it give `undefined`. */
export function locate(run: Run, path: string, keys: undefined, access: 'peek'): Place | undefined;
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
    if (place.schema?.ignore) refuseIgnored(path.split('/', place.depth + 1).join('/'));
    if (place.schema?.readonly) place.isReadonly = true;
    if (!step || (place.isFleeting && (access === 'write' || access === 'insert'))) return place;
    const child = enter(place);
    const key = keys?.find(({ at }) => at === place.depth);
    child?.container.find(run, child, step, key, access === 'insert' && !step.next);

    const isUnknown = child ? !child.schema && !child.isUntyped : isLeaf(place.schema);
    if (isUnknown && run.validates) {
      if (access === 'peek') return undefined;
      const reason = `the type has no ${quote(step.name)} there`;
      // What is read may be left from a variant that the patch has changed.
      if (!child || (access === 'read' && !run.rechecks)) refuse('UNKNOWN_PATH', reason);
      doubt(run, child, 'UNKNOWN_PATH', reason);
    }
    if (!child)
      return access === 'peek' ? undefined : refuse('PATH_NOT_FOUND', `nothing holds ${quote(step.name)}`);
    if (key?.by !== undefined && child.form.array && child.slot === -1) {
      refuse('KEY_NOT_FOUND', `no element has that ${quote(`${key.by}`)}`);
    }
    visit?.(child);
    place = child;
  }
}

function refuseIgnored(path: string): never {
  refuse('IGNORED', `${quote(path)} is ignored`, path);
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
  place.isShared ||= !!(parent.isInherited || form.natureOf?.(value)?.isValue);
  return place;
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
    isShared: !!parent?.isShared,
    isInherited: false,
    isDerived: false,
    isFleeting: false,
  };
}
