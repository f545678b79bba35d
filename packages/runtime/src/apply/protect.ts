// How `readonly` and `ignore` hold when an operation writes above them.
import { equalWith } from '../walks/same.js';
import { childOf, type Form, formOf, type Schema } from '../schema/schema.js';
import { keyOf } from '../schema/element-key.js';
import { own } from '../values/fields.js';
import { addPair, ensure, type Pairs } from '../values/graph.js';
import { countedCopy, READING } from './effort.js';
import { quote, refuse } from './failures.js';
import { containerOf, type Place } from './place.js';
import { type Run, settled } from './run.js';

/** A value, with the form that it has at its position. */
type Formed = [value: unknown, form: Form | undefined];

function formed(value: unknown, schema: Schema | undefined): Formed {
  return [value, formOf(schema, value)];
}

/** Refuses to replace `before` by `after` if a readonly field would change, and puts the ignored ones into `after`. */
export function protect(run: Run, { schema }: Place, before: unknown, after: unknown): void {
  const old = formed(before, schema);
  if (!old[1]?.guarded) return;
  settled(run, before);
  try {
    protectChildren(old, formed(after, schema), new Map());
  } catch (refusal) {
    // What is replaced is walked once. What stays could be walked again by every operation.
    countedCopy(run, schema, before, READING);
    throw refusal;
  }
}

/** `protect`, outside a patch. */
export function protectValue(schema: Schema | undefined, before: unknown, after: unknown): void {
  protectChildren(formed(before, schema), formed(after, schema), new Map());
}

function protectChildren([before, form]: Formed, [after, afterForm]: Formed, seen: Pairs): void {
  if (!form?.guarded || !addPair(seen, before as object, after as object, form)) return;
  if (afterForm?.kind !== form.kind || afterForm?.array !== form.array) afterForm = undefined;
  const container = containerOf(form, before as object);
  for (const [name, old, next, keep] of container?.counterparts(
    before as object,
    afterForm && (after as object),
    form,
  ) ?? []) {
    const child = childOf(form, name);
    const afterChild = afterForm && childOf(afterForm, name);
    if (child?.ignore) {
      if (afterChild?.ignore && old !== undefined) keep();
    } else if (
      child?.readonly &&
      !(equalWith(child, old, next) && (afterChild?.readonly || old === undefined))
    ) {
      refuse('READONLY', `it would change ${quote(isDeclared(form, name) ? name : '*')}, which is readonly`);
    } else if (next !== undefined || isDeclared(form, name)) {
      // An entry of a collection may go as a whole.
      protectChildren(formed(old, child), formed(next, afterChild), seen);
    }
  }
}

function isDeclared({ props }: Form, name: unknown): boolean {
  return !!props && !!own(props, name as string);
}

/** Refuses to give an object another variant whose tags differ, since that would uncover or unlock its fields. */
export function protectVariant(
  value: unknown,
  from: Form | undefined,
  to: Form | undefined,
  seen: Pairs = new Map(),
): void {
  const form = from?.guarded ? from : to;
  if (from === to || !form?.guarded || !addPair(seen, value as object, from!, to)) return;
  const both = { ...form, props: { ...from?.props, ...to?.props } };
  for (const [name, child] of containerOf(form, value as object)?.counterparts(
    value as object,
    undefined,
    both,
  ) ?? []) {
    const [first, second] = [from, to].map((variant) => variant && childOf(variant, name));
    for (const flag of ['ignore', 'readonly'] as const) {
      if (!first?.[flag] === !second?.[flag]) continue;
      refuse(
        flag === 'ignore' ? 'IGNORED' : 'READONLY',
        'the variants differ in their tags; replace the whole object',
      );
    }
    if (!first?.ignore) protectVariant(child, formOf(first, child), formOf(second, child), seen);
  }
}

/** What makes a value that is added the same entry as one that was removed. */
function identityOf({ form, slot }: Place, value: unknown): unknown {
  return form.array ? (form.key === undefined ? undefined : keyOf(value, form.key)) : slot;
}

/** Checks a removal. */
export function protectRemoval(run: Run, place: Place, isMove: boolean): void {
  const { value, form, slot } = place;
  if (!formOf(place.schema, value)?.guarded) return;
  if (!place.parent || isDeclared(form, slot)) protect(run, place, value, undefined);
  if (!isMove) bury(run, place);
}

/** Remembers a protected value that has left its container, so that adding it again counts as replacing it. */
export function bury(run: Run, place: Place): void {
  const { value, schema } = place;
  const identity = identityOf(place, value);
  if (identity === undefined || !formOf(schema, value)?.guarded) return;
  const graves = ensure(
    (run.graves ??= new Map<object, Map<unknown, unknown>>()),
    place.object,
    () => new Map(),
  );
  graves.set(identity, value);
  run.undos.push(() => graves.delete(identity));
}

/** What `value` takes the place of: what stands there, or what the patch has removed from there. */
export function predecessorOf({ graves }: Run, place: Place, value: unknown): unknown {
  return place.exists ? place.value : graves?.get(place.object)?.get(identityOf(place, value));
}
