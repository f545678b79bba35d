// Properties that an object may have from its class: accessors and defaults.
import type { Fields } from '../patch/types.js';
import { hasOwn } from './fields.js';

/** Reads a property that is the object's own, or else a getter or a default of its class, but never a method. */
export function propertyOf(object: object, name: string): unknown {
  const value = (object as Fields)[name];
  return hasOwn(object, name) || !(name in Object.prototype || typeof value === 'function')
    ? value
    : undefined;
}

/** The object, or the one of its prototypes, that holds a property. */
export function holderOf(object: object | null, name: PropertyKey): object | null {
  while (object && !hasOwn(object, name)) object = Object.getPrototypeOf(object) as object | null;
  return object;
}

/** How a property is defined, by the object or by its class. It is empty where there is none. */
export function descriptorOf(object: object, name: PropertyKey): PropertyDescriptor {
  return Object.getOwnPropertyDescriptor(holderOf(object, name) ?? {}, name) ?? {};
}
