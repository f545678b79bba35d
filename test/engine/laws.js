import assert from 'node:assert';
import { inspect } from 'node:util';
import { asStrict, isEmpty, reverse } from 'deep';

/** Holds one engine to the design's laws on one pair of values, and gives their patch. */
export function assertLaws({ diff, apply, patched, equal, clone }, a, b, options) {
  const untouched = inspect([a, b], { depth: null });
  const patch = diff(a, b);
  assert(equal(clone(a), a), 'a clone equals its source');
  assert.equal(isEmpty(patch), equal(a, b), 'a diff is empty exactly when the values are equal');
  assert.equal(equal(b, a), equal(a, b), 'equal is symmetric');
  assert(equal(patched(a, patch, options), b), 'patched gives b');
  assert(equal(patched(b, reverse(patch), options), a), 'the reverse gives a');
  const target = apply(clone(a), asStrict(patch), options);
  assert(equal(target, b), 'a strict apply gives b');
  assert(equal(apply(target, asStrict(reverse(patch)), options), a), 'a strict reverse gives a');
  assert.equal(inspect([a, b], { depth: null }), untouched, 'the inputs stay as they were');
  return patch;
}

/** Every object that can be reached from a value. */
export function objectsIn(value, found = new Set()) {
  if (typeof value !== 'object' || value === null || found.has(value)) return found;
  found.add(value);
  const isCollection = value instanceof Map || value instanceof Set;
  for (const child of isCollection ? [...value.entries()].flat() : Object.values(value))
    objectsIn(child, found);
  return found;
}

export function assertDisjoint(first, second) {
  const objects = objectsIn(first);
  assert.deepEqual(
    [...objectsIn(second)].filter((object) => objects.has(object)),
    [],
  );
}
