// Some objects can't be judged one operation at a time. A patch made without the type changes a union's variant field
// by field, or shifts a tuple, and passes through states that the type forbids. These are judged when the patch ends.
import { childOf, outerFormOf } from '../schema/schema.js';
import { type Failure, refuse } from './failures.js';
import { type Place, writable } from './place.js';
import { failureOf, type Run, settled } from './run.js';
import { type Fitting, misfitOf } from './validate.js';

/** An object that must fit its type when the patch ends. */
export interface Recheck {
  place: Place;
  /** Whether the object fitted, undeclared properties aside, when the patch first touched it. */
  fitted?: boolean;
  /** Whether it fitted exactly when it was first doubted. Only then does it hide nothing from the patch. */
  isOpen?: boolean;
  /** The refusals that stand unless it fits exactly in the end. */
  doubts: Failure[];
  /** The last operation after which it may not fit. */
  suspect?: Pick<Run, 'operation' | 'index'>;
}

const LENIENT: Fitting = { isLenient: true };
const MERGED: Fitting = { mergesUnions: true };

/** The recheck for the object that holds `inner`. */
function recheckOf(run: Run, inner: Place): Recheck {
  const { object, parent } = writable(run, inner);
  const rechecks = (run.rechecks ??= new Map<object, Recheck>());
  if (!rechecks.has(object)) rechecks.set(object, { place: parent!, doubts: [] });
  return rechecks.get(object)!;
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

/** Refuses the operation under way, unless an object around it may yet come to fit its type. */
export function doubt(run: Run, place: Place, code: string, reason: string): void {
  const { doubts } = openRecheck(run, place) ?? refuse(code, reason);
  if (doubts.at(-1)?.index !== run.index) doubts.push(failureOf(run, code, reason));
}

function suspect(run: Run, place: Place): void {
  recheckOf(run, place).suspect = { operation: run.operation, index: run.index };
}

/** Before a discriminant changes, has its object checked in the end. Afterwards it is too late to open it. */
export function watchVariant(run: Run, place: Place): void {
  openRecheck(run, place);
  suspect(run, place);
}

/** Before a write, suspects a union around it whose members disagree about the property that is written. */
export function watchUnions(run: Run, place: Place): boolean {
  const { parent, form, slot, schema } = place;
  if (!parent) return false;
  if (watchUnions(run, parent)) return true;
  if (!form.oneOf?.some((choice) => form.kind || childOf(choice, slot as string) !== schema)) return false;
  const recheck = recheckOf(run, place);
  recheck.fitted ??= !misfitNow(run, recheck, LENIENT);
  if (recheck.fitted) suspect(run, place);
  return recheck.fitted;
}

/** The failures that stand once every operation has run. */
export function finalFailures(run: Run): Failure[] {
  return [...(run.rechecks?.values() ?? [])].flatMap((recheck) => {
    if (recheck.doubts.length) return misfitNow(run, recheck) ? recheck.doubts : [];
    const misfit = recheck.suspect && !isCovered(run, recheck.place) && misfitNow(run, recheck, LENIENT);
    return misfit
      ? failureOf({ ...run, ...recheck.suspect }, 'INVALID_VALUE', `in the object it changes, ${misfit}`)
      : [];
  });
}

/** Whether an object further out is checked. Its variant may have changed, and with it the type of this place. */
function isCovered(run: Run, place: Place | undefined): boolean {
  for (; place; place = place.parent) {
    const outer = run.rechecks!.get(place.object);
    if (outer?.suspect || outer?.doubts.length) return true;
  }
  return false;
}
