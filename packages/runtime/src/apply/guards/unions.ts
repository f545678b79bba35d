// Some objects can't be judged one operation at a time. A patch made without the type changes a union's variant field
// by field, or shifts a tuple, and passes through states that the type forbids. These are judged when the patch ends.
import type { Patch } from '../../patch/types.js';
import { caseOf, childOf, type Form, outerFormOf, type Schema } from '../../schema/schema.js';
import { ensure } from '../../values/graph.js';
import { listOf } from '../containers/arrays.js';
import { countedCopy, READING } from '../effort.js';
import { type Fault, faultOf, refuse } from '../failures.js';
import { doubt, writable } from '../place.js';
import { type Place, type Run, settled, type UnionChecks } from '../run.js';
import { type Fitting, misfitOf } from '../validate.js';
import { broughtLeftover, writtenPaths, type WrittenPaths } from './leftovers.js';

/** An object that must fit its type when the patch ends. */
interface Recheck {
  place: Place;
  /** Whether the object fitted, undeclared properties aside, when the patch first touched it. */
  fitted?: boolean;
  /** Whether it fitted exactly when it was first doubted. Only then does it hide nothing from the patch. */
  isOpen?: boolean;
  /** Set once its discriminant has changed: whether it fitted exactly until then. */
  wasExact?: boolean;
  /** The refusals that stand unless it fits exactly in the end. */
  doubts: Fault[];
  /** The last operation after which it may not fit. */
  suspect?: Pick<Run, 'operation' | 'index'>;
}

const LENIENT: Fitting = { isLenient: true };
const MERGED: Fitting = { mergesUnions: true };

/** The checks for a type that has unions or tuples. */
export const unionChecks: UnionChecks = { prepare, defer, judge };

function prepare(run: Run, place: Place, value: unknown, resizes: boolean): Schema | undefined {
  const { form, slot } = place;
  if (run.validates) watchMerged(run, place);
  if (resizes && form.array && form.props) resizeTuple(run, place);
  const variant = variantAfter(place, value);
  if (variant === form) return place.schema;
  run.tags?.protectVariant(run, place.object, form, variant);
  if (!variant) return place.schema;
  if (run.validates) watchVariant(run, place);
  return childOf(variant, slot as string);
}

/** The form that the object of a place would have with `value` there. */
function variantAfter({ parent, object, form, slot }: Place, value: unknown): Form | undefined {
  let isDiscriminant = false;
  let variant = parent?.schema?.forms && outerFormOf(parent.schema, object);
  while (variant?.cases) {
    isDiscriminant ||= variant.by === slot;
    variant = caseOf(variant, variant.by === slot ? { [slot as string]: value } : object);
  }
  return isDiscriminant ? variant : form;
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

function rechecksOf(run: Run): Map<object, Recheck> {
  return (run.rechecks ??= new Map()) as Map<object, Recheck>;
}

/** The recheck for the object that holds `inner`. */
function recheckOf(run: Run, inner: Place): Recheck {
  const { object, parent } = writable(run, inner);
  return ensure(rechecksOf(run), object, () => ({ place: parent!, doubts: [] }));
}

function misfitNow(run: Run, { place }: Recheck, fitting?: Fitting): string | undefined {
  return misfitOf(settled(run, place.value), place.schema, fitting);
}

/** The recheck for the outermost union or tuple around a place, if that is open. */
function openRecheck(run: Run, place: Place): Recheck | undefined {
  let outermost: Place | undefined;
  for (let inner = place; inner.parent; inner = inner.parent) {
    const form = outerFormOf(inner.parent.schema, inner.object);
    if (form?.cases || (form?.array && form.props)) outermost = inner;
  }
  const recheck = outermost && recheckOf(run, outermost);
  return recheck && (recheck.isOpen ??= !misfitNow(run, recheck, MERGED)) ? recheck : undefined;
}

function defer(run: Run, place: Place, code: string, message: string): boolean {
  const doubts = openRecheck(run, place)?.doubts;
  if (doubts && doubts.at(-1)?.index !== run.index) doubts.push(faultOf(run, { code, message }));
  return !!doubts;
}

function suspect({ operation, index }: Run, recheck: Recheck): void {
  recheck.suspect = { operation, index };
}

/** Before a discriminant changes, has its object checked in the end. Afterwards it is too late to open it. */
function watchVariant(run: Run, place: Place): void {
  const isOpen = !!openRecheck(run, place);
  const recheck = recheckOf(run, place);
  suspect(run, recheck);
  recheck.wasExact ??= isOpen || (recheck.isOpen ?? isExact(run, recheck));
}

/** Unions may nest, and then each is looked at again for every one around it. */
function isExact(run: Run, recheck: Recheck): boolean {
  countedCopy(run, recheck.place.schema, recheck.place.value, READING);
  return !misfitNow(run, recheck, MERGED);
}

/** Before a write, suspects a union around it whose members disagree about the property that is written. */
function watchMerged(run: Run, place: Place): boolean {
  const { parent, form, slot, schema } = place;
  if (!parent) return false;
  if (watchMerged(run, parent)) return true;
  if (!form.oneOf?.some((choice) => form.kind || childOf(choice, slot as string) !== schema)) return false;
  const recheck = recheckOf(run, place);
  recheck.fitted ??= !misfitNow(run, recheck, LENIENT);
  if (recheck.fitted) suspect(run, recheck);
  return recheck.fitted;
}

function judge(run: Run, { ops }: Patch<unknown>): Fault[] {
  if (!run.rechecks) return [];
  const rechecks = [...rechecksOf(run).values()];
  const written: WrittenPaths | false =
    rechecks.some(({ wasExact }) => wasExact !== undefined) && writtenPaths(ops);
  return rechecks.flatMap((recheck) => {
    const { place, doubts, suspect: last, wasExact } = recheck;
    if (doubts.length) return misfitNow(run, recheck) ? doubts : [];
    if (!last || isCovered(run, place)) return [];
    const misfit = misfitNow(run, recheck, LENIENT) ?? (written && broughtLeftover(written, place, wasExact));
    return misfit
      ? faultOf(last, { code: 'INVALID_VALUE', message: `in the object it changes, ${misfit}` })
      : [];
  });
}

/** Whether an object further out is checked. Its variant may have changed, and with it the type of this place. */
function isCovered(run: Run, place: Place | undefined): boolean {
  for (; place; place = place.parent) {
    const outer = rechecksOf(run).get(place.object);
    if (outer?.suspect || outer?.doubts.length) return true;
  }
  return false;
}
