import { childOf, type Form, formOf } from '../../schema/schema.js';
import type { Key, SegmentKey } from '../../patch/types.js';
import { keyOf, keyPaths, sameKey } from '../../schema/element-key.js';
import { ensure } from '../../values/graph.js';
import { propertyOf } from '../../values/properties.js';
import { spend } from '../effort.js';
import type { Container, Place, Run } from '../run.js';
import { CHUNK, ChunkedList } from './chunked-list.js';
import { refuseWrite } from './objects.js';

/** How many steps that cost its whole length a big array takes before it is put into chunks. */
const SLOW_STEPS = 32;

/** Arrays, by index or by the key of an element. A slot of -1 says that the path names no element and no gap. */
export const arrayContainer: Container = {
  find(run, place, { name, index }, key, inserts) {
    const items = itemsOf(run, place.object);
    const { length } = items;
    if (name === '-') index = length;
    if (key?.by !== undefined) index = inserts ? Math.min(index, length) : findByKey(run, place, index, key);
    place.slot = index > length ? -1 : index;
    place.schema = childOf(place.form, place.form.props ? Math.max(index, 0) : 0);
    place.exists = !inserts && index >= 0 && index < length;
    if (place.exists) place.value = items.at(index);
  },
  write(run, place, value) {
    if (!place.exists) return splice(run, place, 0, [value]);
    const array = place.object as unknown[];
    const index = place.slot as number;
    if (itemsOf(run, array) !== array) return splice(run, place, 1, [value]);
    const undo = undoOf(run, place, 1, 1);
    if (!Reflect.set(array, index, value)) refuseWrite();
    run.undos.push(undo);
  },
  remove: (run, place) => splice(run, place, 1, []),
  copy: (array) => (array as unknown[]).slice(),
};

/** The chunks of an array, if it is in chunks. */
export function listOf({ lists }: Run, array: object): ChunkedList | undefined {
  return lists?.get(array) as ChunkedList | undefined;
}

function itemsOf(run: Run, array: object): unknown[] | ChunkedList {
  return listOf(run, array) ?? (array as unknown[]);
}

function noteSlowStep(run: Run, array: unknown[]): void {
  if (array.length < 2 * CHUNK) return;
  const steps = (run.slowSteps ??= new Map()).get(array) ?? 0;
  run.slowSteps.set(array, steps + 1);
  if (steps >= SLOW_STEPS) ensure((run.lists ??= new Map()), array, () => new ChunkedList(array));
}

function splice(run: Run, place: Place, count: number, inserted: unknown[]): void {
  const array = place.object as unknown[];
  const index = place.slot as number;
  if (!Object.isExtensible(array)) refuseWrite();
  if (index < array.length - CHUNK) noteSlowStep(run, array);
  const list = listOf(run, array);
  // Whatever reads the array whole must first write the chunks back.
  if (list && !list.isChanged) spend(run, list.length / 64);
  run.undos.push(undoOf(run, place, count, inserted.length));
  changing(run, place).splice(index, count, ...inserted);
}

/** The array of a place or its chunks, ready for a change. Whatever holds the chunks is out of date from then on. */
function changing(run: Run, place: Place): unknown[] | ChunkedList {
  const list = listOf(run, place.object);
  if (!list) return place.object as unknown[];
  if (list.isChanged) return list;
  for (let above: Place | undefined = place; above; above = above.parent) {
    ensure((run.stale ??= new Map()), above.object, () => new Set()).add(list);
  }
  return list;
}

function undoOf(run: Run, place: Place, removed: number, inserted: number): () => void {
  const array = place.object as unknown[];
  const index = place.slot as number;
  const old = removed ? [itemsOf(run, array).at(index)] : [];
  const wasHole = removed && old[0] === undefined && !listOf(run, array) && !(index in array);
  return () => {
    changing(run, place).splice(index, inserted, ...old);
    if (wasHole)
      run.endings.push((isCommitted) => isCommitted || array[index] !== undefined || delete array[index]);
  };
}

function findByKey(run: Run, { object, form }: Place, index: number, { by, is }: SegmentKey): number {
  const matches = (element: unknown): boolean =>
    is !== undefined &&
    keyOf(element, by!) === is &&
    (sameKey(by, form.key) || isVisible(run, form, element, by!));
  if (index >= 0 && matches(itemsOf(run, object).at(index))) return index;
  noteSlowStep(run, object as unknown[]);
  const list = listOf(run, object);
  if (!list) return (object as unknown[]).findIndex(matches);
  if (list.by !== undefined && !sameKey(list.by, by)) spend(run, list.length);
  return list.findByKey(by!, is, matches);
}

/** A patch names the key property itself, and must not learn the value of a hidden one by it. */
function isVisible(run: Run, { rest, props }: Form, element: unknown, by: Key): boolean {
  return keyPaths(by).every((names) => {
    let schema = rest;
    let value = element;
    for (const name of names) {
      if (props || schema?.ignore) return false;
      schema = childOf(formOf(schema, value) ?? {}, name);
      value = propertyOf(Object(value), name);
    }
    // A key that holds an object would show all of it.
    return schema ? !schema.ignore && !formOf(schema, value)?.guarded : !run.validates;
  });
}
