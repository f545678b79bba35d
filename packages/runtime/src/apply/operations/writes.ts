// The two changes that every operation comes down to, each with all its checks.
import type { Schema } from '../../schema/schema.js';
import { hasOwn } from '../../values/fields.js';
import { descriptorOf } from '../../values/properties.js';
import { admit } from '../admit.js';
import { listOf } from '../containers/arrays.js';
import { isEqual } from '../effort.js';
import { refuse } from '../failures.js';
import { writable } from '../place.js';
import type { Passage, Place, Run } from '../run.js';

/** Whether `undefined` at a place means that nothing is there. */
function isProperty({ parent, form }: Place): boolean {
  return !!parent && !form.array && !form.kind;
}

/** Writes a value. One with a `passage` comes from a place of the same form, and goes in as it is. */
export function writeValue(run: Run, place: Place, value: unknown, passage?: Passage): void {
  if (value === undefined && isProperty(place)) return place.exists ? removeValue(run, place) : undefined;
  if (place.isReadonly && place.exists && isEqual(run, place.schema, place.value, value)) return;
  const schema = prepare(run, place, value, !place.exists);
  if (!passage) {
    value = admit(run, place, value, schema);
    run.cycles?.watch(run, place, value);
  }
  change(run, place, value, (written) => place.container.write(run, place, written), passage);
}

/** Removes the value that stands at a place. */
export function removeValue(run: Run, place: Place): void {
  const schema = prepare(run, place, undefined, true);
  const isEntry =
    place.parent && !(isProperty(place) && hasOwn(place.form.props ?? {}, place.slot as string));
  if (!isEntry && !hasDefault(place)) admit(run, place, undefined, schema);
  change(run, place, undefined, () => place.container.remove(run, place));
}

/** Whether a default of the object's class would take the place of its own property. */
function hasDefault({ object, slot }: Place): boolean {
  return (
    !((slot as string) in Object.prototype) &&
    'value' in descriptorOf(Object.getPrototypeOf(object) ?? {}, slot as string)
  );
}

/** Checks that a place may change, and gives the schema that its new value must fit. */
function prepare(run: Run, place: Place, value: unknown, resizes: boolean): Schema | undefined {
  if (place.isReadonly) refuse('READONLY', 'it is readonly');
  return run.unions ? run.unions.prepare(run, place, value, resizes) : place.schema;
}

function change(
  run: Run,
  place: Place,
  value: unknown,
  make: (value: unknown) => void,
  passage?: Passage,
): void {
  writable(run, place);
  if (run.tags) run.tags.watch(run, place, value, make, passage);
  else make(value);
  for (let above = place.parent; above; above = above.parent) {
    if (above.onWriteInside) run.endings.push(above.onWriteInside);
    if (run.lists) listOf(run, above.object)?.rekey(above.slot as number);
  }
}
