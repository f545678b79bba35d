// Which of an instance's properties a path may name, where no type declares them.
import { refuse } from '../apply/failures.js';
import { childOf, type Form } from '../schema/schema.js';
import { hasOwn, isObject } from '../values/fields.js';
import { descriptorOf, holderOf, propertyOf } from '../values/properties.js';
import { classNameOf } from '../values/tag.js';
import { isPlatform } from './classes.js';

/**
 * The `exposes` of an object of no known type. A path reaches the setters and the primitives of its class, but no
 * object that all instances share. It can't get round a rule by a field's other name.
 */
export function exposesMember(this: Form, object: object, name: string): boolean {
  const { get, set } = descriptorOf(object, name);
  const { fields, isValue } = this.natureOf?.(object) ?? {};
  // Patches that went by a value object's fields are still taken, but a path into its JSON form names none of them.
  if (isValue && !(name in object) && !/^[_$]/.test(name))
    refuse('PATH_NOT_FOUND', `a ${classNameOf(object)} is a value, which a patch replaces whole`);
  if (this.guarded && fields && !set && hasOwn(object, name) && !fields.names(object).includes(name))
    refuse('READONLY', 'it is machinery of an object that has rules');
  if (hasOwn(object, name) || isPlatform(holderOf(object, name))) return false;
  if (this.guarded && get) {
    const words = `${get} ${set}`.split(/[^\w$]/);
    const isProtected = (word: string): boolean | undefined =>
      word !== name && (childOf(this, word)?.ignore || childOf(this, word)?.readonly);
    if (words.some((word) => word in object && isProtected(word)))
      refuse('READONLY', 'its accessor reaches a field that has a rule');
  }
  return !!set || !(name in object) || !isObject(propertyOf(object, name));
}
