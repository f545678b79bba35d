import { cloneSymbol, type Hooked } from '../../values/hooks.js';
import { childOf } from '../../schema/schema.js';
import type { Fields } from '../../patch/types.js';
import { hasOwn, keepPrototype, own, put } from '../../values/fields.js';
import { copyWide } from '../../values/wide.js';
import { refuse } from '../failures.js';
import type { Container, Place } from '../place.js';
import type { Run } from '../run.js';

/** Objects, by their own properties alone. */
export const objectContainer: Container = {
  find(_run, place, { name }) {
    place.slot = name;
    place.schema = childOf(place.form, name);
    place.value = own(place.object, name);
    place.exists = place.value !== undefined;
  },
  write: writeProperty,
  remove(run, place) {
    const object = place.object as Fields;
    const name = place.slot as string;
    if (!Object.getOwnPropertyDescriptor(object, name)!.configurable) refuseWrite();
    // `undefined` counts as absent, and holds the property's position in case the patch is undone.
    writeProperty(run, place, undefined);
    run.endings.push((isCommitted) => isCommitted && object[name] === undefined && delete object[name]);
  },
  copy: (object) =>
    (object as Hooked)[cloneSymbol]?.() ?? copyWide(object) ?? keepPrototype({ ...object }, object),
  counterparts: (before, after, form) =>
    Object.keys({ ...form.props, ...before, ...after }).map((name) => [
      name,
      own(before, name),
      after && own(after, name),
      () => put(after!, name, own(before, name)),
    ]),
};

function writeProperty({ undos }: Run, place: Place, value: unknown): void {
  const object = place.object as Fields;
  const name = place.slot as string;
  if (place.exists || hasOwn(object, name)) {
    const old = object[name];
    if (!Reflect.set(object, name, value)) refuseWrite();
    undos.push(() => (object[name] = old));
  } else {
    if (!Object.isExtensible(object)) refuseWrite();
    put(object, name, value);
    undos.push(() => delete object[name]);
  }
}

/** Fails a write that the target itself forbids. */
export function refuseWrite(): never {
  refuse('NOT_WRITABLE', 'the target is frozen or sealed there; `patched` makes a changed copy');
}
