// A patch can't refer to the target. So a new child that points back to its parent comes with a copy of that parent,
// here called a mirror, and has to be pointed at the real one. Only an equal object takes a mirror's place.
import { childOf, type Form, formOf, type Schema } from '../../schema/schema.js';
import { isObject } from '../../values/fields.js';
import { ensure } from '../../values/graph.js';
import { type Holders, holdersIn, nameOfSlot, reach } from '../../values/reach.js';
import { isEqual } from '../effort.js';
import { type CycleLinks, type Place, type Run, settled } from '../run.js';

/** The real object for each mirror. */
type Originals = Map<unknown, object>;

/** Keeps cycles closed. */
export const cycleLinks: CycleLinks = {
  watch(run, place, value) {
    const holders = holdersIn(value);
    if (!holders.has(value)) return;
    const suspects = suspectsOf(place, value, holders);
    let originals: Originals;
    (run.checks ??= []).push(() => (originals = confirm(run, place.schema, value, holders, suspects)));
    run.endings.push((isCommitted) => isCommitted && repoint(holders.keys(), originals));
  },
  moveRoot: (from, to) => repoint(reach(to).keys(), new Map([[from, to]])),
};

/** The objects inside a value that lead to it by the same names as an object around its place, with those places. */
function suspectsOf(place: Place, value: unknown, holders: Holders): Map<unknown, Place[]> {
  const suspects = new Map<unknown, Place[]>();
  let level = new Set([value]);
  for (let at = place; at.parent && level.size; at = at.parent) {
    const ways = [...level].flatMap((child) => holders.get(child) ?? []);
    const alike = ways.filter(([holder, name]) =>
      at.form.array ? Array.isArray(holder) : name === nameOfSlot(at.slot),
    );
    level = new Set(alike.map(([holder]) => holder));
    for (const holder of level) ensure(suspects, holder, () => []).push(at);
  }
  return suspects;
}

/** Finds the mirrors that the new part of a value points to. What lies behind them is never compared on its own. */
function confirm(
  run: Run,
  schema: Schema | undefined,
  value: unknown,
  holders: Holders,
  suspects: Map<unknown, Place[]>,
): Originals {
  const originals: Originals = new Map();
  const forms = new Map([[value as object, formOf(schema, value)]]);
  for (const [object, form] of forms) {
    if (!form) continue;
    const place = object !== value && suspects.get(object)?.find((at) => isMirror(run, object, form, at));
    if (place) originals.set(object, place.object);
    for (const [name, child] of place ? [] : entriesOf(object)) {
      if (isObject(child) && holders.has(child) && !forms.has(child))
        forms.set(child, formOf(childOf(form, isObject(name) ? '' : String(name)), child));
    }
  }
  return originals;
}

function isMirror(run: Run, suspect: object, form: Form, { object, form: realForm, parent }: Place): boolean {
  // Under another type, the link would open what the real object's tags protect.
  if (realForm.guarded && realForm !== form) return false;
  if (Array.isArray(suspect) && suspect.length !== (settled(run, object) as unknown[]).length) return false;
  return isEqual(run, parent!.schema, object, suspect);
}

function entriesOf(object: object): Iterable<[name: unknown, child: unknown]> {
  return object instanceof Map || object instanceof Set ? object.entries() : Object.entries(object);
}

/** Puts the originals in the place of their mirrors, in each of some objects. */
function repoint(objects: Iterable<unknown>, originals: Originals): void {
  const real = (item: unknown): unknown => originals.get(item) ?? item;
  for (const object of originals.size ? objects : []) {
    if (!isObject(object) || ArrayBuffer.isView(object)) continue;
    for (const [name, child] of Object.entries(object))
      if (originals.has(child)) Reflect.set(object, name, real(child));
    if (!(object instanceof Map || object instanceof Set)) continue;
    const entries = [...object.entries()];
    if (!entries.some((entry) => entry.some((item) => originals.has(item)))) continue;
    // Filling it anew keeps the order.
    object.clear();
    for (const [key, item] of entries)
      void (object instanceof Map ? object.set(real(key), real(item)) : object.add(real(key)));
  }
}
