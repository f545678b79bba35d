import type { Fields } from '../../patch/types.js';
import { childOf } from '../../schema/schema.js';
import { hasOwn, isObject, isPlain, keepPrototype, own, put } from '../../values/fields.js';
import { cloneSymbol, type Hooked } from '../../values/hooks.js';
import { descriptorOf, propertyOf } from '../../values/properties.js';
import { copyWide } from '../../values/wide.js';
import { sourceOf, unlistedNames } from '../../walks/copy.js';
import { equalWith, fieldOf } from '../../walks/same.js';
import { refuse } from '../failures.js';
import type { Container, Place, Run } from '../run.js';
import { noteSetter } from './setters.js';

/** An object that may have to be told of a change inside a field, as Mongoose's and Sequelize's documents do. */
interface Tracking {
  isModified?(name: string): boolean;
  markModified?(name: string): void;
  changed?(name: string, isChanged: true): void;
}

/** Objects, by their own properties, and by those accessors and defaults of their class that their form shows. */
export const objectContainer: Container = {
  find(run, place, { name }, _key, inserts) {
    const { object, form } = place;
    const isOwn = hasOwn(object, name);
    const isShown = (form.exposes ? form.exposes(object, name) : hasOwn(form.props ?? {}, name)) || isOwn;
    const descriptor = isShown ? descriptorOf(object, name) : {};
    const fields = descriptor.set && form.natureOf?.(object)?.fields;
    place.slot = name;
    place.schema = childOf(form, name);
    place.value = !isShown
      ? undefined
      : !fields && name in object
        ? propertyOf(object, name)
        : fieldOf(form, object as Fields, name);
    place.isDerived = isDerived(object, name, descriptor);
    place.isFleeting =
      place.isDerived &&
      !(run.owned && isOwn) &&
      isObject(place.value) &&
      place.value !== propertyOf(object, name);
    place.isInherited = !isOwn && 'value' in descriptor;
    place.exists = place.value !== undefined && !(inserts && place.isInherited);
    if (!descriptor.set || run.owned) return;
    const held = place.value;
    if (fields?.touch)
      place.onWriteInside = (isCommitted) => isCommitted && fields.touch!(object, name, held);
    else if ('save' in object)
      place.onWriteInside = (isCommitted) => isCommitted && markChanged(object as Tracking, name);
  },
  write: writeProperty,
  remove(run, place) {
    const object = place.object as Fields;
    const name = place.slot as string;
    const { get, configurable } = descriptorOf(object, name);
    if (!configurable && !get && hasOwn(object, name)) refuseWrite();
    // `undefined` counts as absent, and holds the property's position in case the patch is undone.
    writeProperty(run, place, undefined);
    if (!get || isPlain(object))
      run.endings.push(
        (isCommitted) => isCommitted && object[name] === undefined && Reflect.deleteProperty(object, name),
      );
  },
  copy(object, form) {
    const whole = (object as Hooked)[cloneSymbol]?.() ?? form.natureOf?.(object)?.draft!(object, form);
    if (whole) return whole;
    const source = sourceOf(object as Fields, form);
    const copy = copyWide(source) ?? { ...source };
    if (form.props) for (const name of unlistedNames(source, form.props)) put(copy, name, source[name]);
    return keepPrototype(copy, source);
  },
};

/** A getter with no setter. The computed values of Vue and MobX have one, which only complains. */
function isDerived(object: object, name: string, { get, set, enumerable }: PropertyDescriptor): boolean {
  const isComputed = (): unknown =>
    own(object, '__v_isReadonly') ??
    (!enumerable && hasOwn(object, name) && Object.getOwnPropertySymbols(object).length);
  return !!get && name !== '__proto__' && (!set || !!isComputed());
}

function markChanged(document: Tracking, name: string): void {
  if (!document.isModified?.(name)) (document.markModified ?? document.changed)?.call(document, name, true);
}

function writeProperty(run: Run, place: Place, value: unknown): void {
  const object = place.object as Fields;
  const name = place.slot as string;
  const isOwn = hasOwn(object, name);
  const descriptor = name === '__proto__' && !isOwn ? {} : descriptorOf(object, name);
  const fields = place.form.natureOf?.(object)?.fields;
  const old = isOwn ? object[name] : place.value;
  if (fields?.prepare) run.undos.push(fields.prepare(object, name, value));
  else if (descriptor.set && !isOwn && !run.owned) noteSetter(run, object, name, old);

  if (isDerived(object, name, descriptor)) expectDerived(run, place, value);
  else if (fields && !isOwn && !descriptor.get) {
    fields.write(object, name, value);
    run.undos.push(() => fields.write(object, name, old));
  } else if (isOwn || (descriptor.set && !run.owned)) {
    if (!Reflect.set(object, name, value)) refuseWrite();
    run.undos.push(() => (object[name] = old));
  } else {
    if (!Object.isExtensible(object)) refuseWrite();
    put(object, name, value);
    run.undos.push(() => delete object[name]);
    // A setter may keep its own version of an object, and so would miss what the patch goes on to write inside it.
    if (descriptor.set) run.endings.push(() => hasOwn(object, name) && uncover(object, name));
  }
}

/** Hands the own property that covers a setter over to that setter. */
function uncover(object: Fields, name: string): void {
  const value = object[name];
  delete object[name];
  object[name] = value;
}

/** A derived getter is never written. The rest of the patch has to bring it to the value. */
function expectDerived(run: Run, { object, slot, schema }: Place, value: unknown): void {
  if (!run.derived) (run.checks ??= []).push(() => run.derived!.forEach((check) => check()));
  const { operation, index } = run;
  (run.derived ??= new Map()).set(operation!.path, () => {
    if (equalWith(schema, (object as Fields)[slot as string], value)) return;
    Object.assign(run, { operation, index });
    refuse('NOT_WRITABLE', 'it is a getter with no setter, and the patch leaves it with another value');
  });
}

/** Fails a write that the target itself forbids. */
export function refuseWrite(): never {
  refuse('NOT_WRITABLE', 'the target is frozen or sealed there; `patched` makes a changed copy');
}
