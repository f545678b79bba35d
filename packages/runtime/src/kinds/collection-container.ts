import {
  type Collection,
  entrySchemaOf,
  isCompound,
  keySchemaOf,
  pairKeys,
  sameKey,
  textOf,
} from './entries.js';
import type { Form } from '../schema/schema.js';
import type { SegmentKey } from '../patch/types.js';
import { isObject, keepPrototype } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';
import { admit } from '../apply/admit.js';
import { refuse } from '../apply/failures.js';
import type { Container, Counterpart, Place } from '../apply/place.js';
import type { Run } from '../apply/run.js';
import { misfitOf } from '../apply/validate.js';

/** Maps by key, and Sets by member. */
export const collectionContainer: Container = {
  find(run, place, { name }, key, inserts) {
    const collection = place.object as Collection;
    // Whoever reads or authorises a patch goes by its paths.
    if (key && !isObject(key.is) && segmentOf(key.is) !== name)
      refuse('INVALID_PATH', 'its keys name another entry');
    const found = findKeys(run, collection, place.form, name, key);
    // Like `Set.prototype.add`, adding an object adds it even beside an equal one.
    place.exists = found.length > 0 && (isMap(collection) || !inserts);
    place.slot = found.length ? found[0] : key ? key.is : newKey(collection, place.form, name);
    place.schema = entrySchemaOf(place.form, place.slot);
    if (place.exists) place.value = valueAt(collection, place.slot);
  },
  write(run, place, value) {
    const { form, exists, slot } = place;
    if (isMap(place.object))
      return setEntry(run, place, exists ? slot : admit(run, place, slot, form.keys), value);
    if (entrySchemaOf(form, value) !== place.schema) refuse('INVALID_PATH', 'the path names another member');
    if (exists) removeEntry(run, place);
    setEntry(run, place, value, value);
  },
  remove: removeEntry,
  copy(collection, form) {
    const copy = isMap(collection) ? new Map(collection) : new Set(collection as Set<unknown>);
    if (form.kind!.isLookalike!(collection as never)) return copy;
    return keepPrototype(Object.assign(copy, collection), collection);
  },
  nameOf: (key, form) => segmentOf(key, keySchemaOf(form)),
  counterparts: (before, after, form) =>
    pairEntries(before as Collection, (after ?? new Map()) as Collection, form),
};

function isMap(collection: object): collection is Map<unknown, unknown> {
  return 'get' in collection;
}

function valueAt(collection: Collection, key: unknown): unknown {
  return isMap(collection) ? collection.get(key) : key;
}

function store(collection: Collection, key: unknown, value: unknown): void {
  if (isMap(collection)) collection.set(key, value);
  else collection.add(key);
}

/** The keys that a segment may stand for. Without a named key it goes by their text, and a string comes first. */
function findKeys(
  run: Run,
  collection: Collection,
  form: Form,
  name: string,
  key: SegmentKey | undefined,
): unknown[] {
  const wanted = key ? key.is : name;
  if (collection.has(wanted)) return [wanted];
  const { any, forms, literals, types } = keySchemaOf(form) ?? {};
  if (key ? !isCompound(form, wanted) : !any && !forms && !literals && `${types}` === 'string') return [];
  const keys = textsOf(run, collection, form).get(key ? textOf(form, wanted) : name) ?? [];
  const matches = (other: unknown): boolean =>
    sameKey(form, other, wanted, 0) || (isLeftover(run, form, other) && isLeftover(run, form, wanted));
  return keys.filter((other) => collection.has(other) && (!key || matches(other)));
}

/**
 * Whether a key is left from a variant that an object around it has ceased to be. The type can't compare such keys,
 * and needn't: the recheck passes only if all of them go.
 */
function isLeftover(run: Run, form: Form, key: unknown): boolean {
  return !!run.rechecks && !!misfitOf(key, keySchemaOf(form), { isLenient: true });
}

function textsOf(run: Run, collection: Collection, form: Form): Map<string, unknown[]> {
  return ensure((run.texts ??= new Map()), collection, () => {
    const texts = new Map<string, unknown[]>();
    for (const key of collection.keys()) noteText(texts, form, key);
    return texts;
  });
}

function noteText(texts: Map<string, unknown[]> | undefined, form: Form, key: unknown): void {
  if (texts && typeof key !== 'string') ensure(texts, textOf(form, key), () => []).push(key);
}

/** The key for a new entry that only a segment's text describes. */
function newKey(collection: Collection, form: Form, name: string): unknown {
  const { any, types, literals, pattern } = keySchemaOf(form) ?? {};
  const takesText = any
    ? typeof collection.keys().next().value !== 'number'
    : pattern || types?.includes('string');
  return takesText || literals?.includes(name) || `${+name}` !== name ? name : +name;
}

function setEntry(run: Run, { object, form }: Place, key: unknown, value: unknown): void {
  const collection = object as Collection;
  const existed = collection.has(key);
  const old = valueAt(collection, key);
  store(collection, key, value);
  if (!existed) noteText(run.texts?.get(collection), form, key);
  run.undos.push(() => (existed ? store(collection, key, old) : collection.delete(key)));
}

function removeEntry(run: Run, { object, slot, value }: Place): void {
  const collection = object as Collection;
  if (!run.owned) noteOrder(run, collection);
  collection.delete(slot);
  run.undos.push(() => store(collection, slot, value));
}

/** An entry that is put back goes last, so undoing a patch has to restore the order. */
function noteOrder(run: Run, collection: Collection): void {
  if ((run.ordered ??= new Set()).has(collection)) return;
  run.ordered.add(collection);
  const keys = [...collection.keys()];
  run.endings.push((isCommitted) => {
    for (const key of isCommitted ? [] : keys) {
      const value = valueAt(collection, key);
      if (collection.delete(key)) store(collection, key, value);
    }
  });
}

function pairEntries(before: Collection, after: Collection, form: Form): Counterpart[] {
  const { pairs, removed, added } = pairKeys(before, after, { ...form, guarded: false }, 0);
  const entry = (key: unknown, old: unknown, next: unknown): Counterpart => [
    textOf(form, key),
    old,
    next,
    () => store(after, key, old),
  ];
  return [
    ...pairs.map(([inBefore, inAfter]) =>
      entry(inBefore, valueAt(before, inBefore), valueAt(after, inAfter)),
    ),
    ...removed.map((key) => entry(key, valueAt(before, key), undefined)),
    ...added.map((key) => entry(key, undefined, valueAt(after, key))),
  ];
}
