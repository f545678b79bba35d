// The elements of React and Preact, and the contexts, portals and wrapped components that carry the same mark.
import type { Nature, Schema } from '../schema/schema.js';
import { hasOwn, own } from '../values/fields.js';
import { same } from '../walks/same.js';
import type { Stranger } from './classes.js';

/** Whether a plain object is one of them. Their marks are symbols or `undefined`, which JSON can't forge. */
export function isElement(value: Stranger): boolean {
  return (
    typeof value.$$typeof === 'symbol' ||
    (value.constructor !== Object &&
      hasOwn(value, 'constructor') &&
      /symbol|undefined/.test(typeof value.constructor) &&
      'props' in value)
  );
}

/** Elements are equal if they render the same. React knows all else by its identity, so none of it is ever copied. */
export function elementNature(inner: Schema): Nature {
  // Since React 19 a ref is a prop, and reading it from the element gives a warning.
  const refOf = (element: object): unknown =>
    Object.getOwnPropertyDescriptor(element, 'ref')?.value ?? own<Stranger>(element, 'props')!.ref;
  return {
    isValue: true,
    same: (a: Stranger, b: Stranger, depth) =>
      !!a.props &&
      !!b.props &&
      ['$$typeof', 'type', 'key'].every((name) => a[name] === b[name]) &&
      refOf(a) === refOf(b) &&
      same(inner, a.props, b.props, depth),
    copy: (value) => value,
  };
}
