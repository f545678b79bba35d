import { holderOf } from '../values/properties.js';

/**
 * Whether an object of a built-in kind keeps its contents in a way of its own, as observables and drafts do. That shows
 * in its own version of `reader`. A subclass that adds public fields is no look-alike, unless it belongs to a document.
 */
export function isLookalike(value: object, Class: Function, reader: string): boolean {
  if (Object.getPrototypeOf(value) === Class.prototype) return false;
  const readsItsOwnWay = holderOf(value, reader)?.constructor?.name !== Class.name;
  return 'toBSON' in value || (readsItsOwnWay && !(value instanceof Class && Object.keys(value).length));
}
