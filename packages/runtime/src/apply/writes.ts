// The two changes that every operation comes down to, each with all its checks.
import { caseOf, childOf, type Form, formOf, outerFormOf, type Schema } from '../schema/schema.js';
import { admit } from './admit.js';
import { listOf } from './containers/arrays.js';
import { isEqual } from './effort.js';
import { refuse } from './failures.js';
import { type Place, writable } from './place.js';
import { predecessorOf, protect, protectRemoval, protectVariant } from './protect.js';
import { doubt, watchUnions, watchVariant } from './rechecks.js';
import { type Run, settled } from './run.js';

/** Whether `undefined` at a place means that nothing is there. */
function isProperty({ parent, form }: Place): boolean {
  return !!parent && !form.array && !form.kind;
}

/** Writes a value. One that `isCarried` comes from a place of the same form, and goes in as it is. */
export function writeValue(run: Run, place: Place, value: unknown, isCarried?: boolean): void {
  if (value === undefined && isProperty(place)) return place.exists ? removeValue(run, place) : undefined;
  if (place.isReadonly) {
    if (place.exists && isEqual(run, place.schema, place.value, value)) return;
    refuseReadonly();
  }
  const schema = prepare(run, place, value, !place.exists);
  if (!isCarried) {
    value = admit(run, place, value, schema);
    protect(run, place, predecessorOf(run, place, value), value);
  }
  place.container.write(run, writable(run, place), value);

  const list = place.parent && listOf(run, place.parent.object);
  if (list && list.by === place.slot) list.rekey(place.parent!.slot as number);
}

/** Removes the value that stands at a place. */
export function removeValue(run: Run, place: Place, isMove = false): void {
  if (place.isReadonly) refuseReadonly();
  const schema = prepare(run, place, undefined, true);
  const { props } = place.form;
  const isEntry = place.parent && !(isProperty(place) && props && Object.hasOwn(props, place.slot as string));
  if (!isEntry) admit(run, place, undefined, schema);
  protectRemoval(run, writable(run, place), isMove);
  place.container.remove(run, place);
}

function refuseReadonly(): never {
  refuse('READONLY', 'it is readonly');
}

/** Checks what a write does to the objects around it, and gives the schema that the new value must fit. */
function prepare(run: Run, place: Place, value: unknown, resizes: boolean): Schema | undefined {
  const { form, slot } = place;
  if (run.validates) watchUnions(run, place);
  if (resizes && form.array && form.props) resizeTuple(run, place);
  if (!isDiscriminant(place)) return place.schema;

  const variant = formOf(place.parent!.schema, { ...place.object, [slot as string]: value });
  if (form.guarded || variant?.guarded) protectVariant(settled(run, place.object), form, variant);
  if (!variant || variant === form) return place.schema;
  if (run.validates) watchVariant(run, place);
  return childOf(variant, slot as string);
}

function isDiscriminant({ parent, object, slot }: Place): boolean {
  let form: Form | undefined = parent?.schema?.forms && outerFormOf(parent.schema, object);
  for (; form?.cases; form = caseOf(form, object)) if (form.by === slot) return true;
  return false;
}

function resizeTuple(run: Run, place: Place): void {
  const { form, slot, exists, object } = place;
  const isAtEnd = (slot as number) + +exists >= (listOf(run, object) ?? (object as unknown[])).length;
  const shiftsPositions =
    !isAtEnd && Object.keys(form.props!).some((position) => +position >= (slot as number));
  if (form.guarded && shiftsPositions)
    refuse('READONLY', 'it would shift elements that have tags by position');
  if (run.validates && (shiftsPositions || (exists && (slot as number) < (form.min ?? 0)))) {
    doubt(run, place, exists ? 'REQUIRED' : 'INVALID_VALUE', 'the tuple would no longer fit its type');
  }
}
