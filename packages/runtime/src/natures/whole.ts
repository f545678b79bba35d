// What all value objects have in common.
import type { Nature, Schema } from '../schema/schema.js';
import { atomOf } from '../values/atom.js';
import { isObject, keepPrototype, sameClass } from '../values/fields.js';
import { copyFields } from '../walks/copy.js';
import type { Stranger } from './classes.js';
import type { Comparison } from './hidden.js';
import { sameAsStored, StoredValue } from './stored.js';

/** The nature of a value object. Without `copy`, it is immutable, and so is shared. */
export function valueNature(compare: Comparison, copy: Nature['copy'] = (value) => value): Nature {
  return {
    isValue: true,
    same: (a, b, depth) =>
      b instanceof StoredValue ? sameAsStored(b, a) : sameClass(a, b) && compare(a, b, depth),
    key(value) {
      const atom = atomOf(value);
      return isObject(atom) ? 'Object' : `${atom}`;
    },
    copy,
  };
}

/** Copies a value object whose own properties are all its state. */
export function copierOfFields(inner: Schema): Nature['copy'] {
  const everything = { rest: inner, symbols: inner };
  return (value: Stranger, form, depth, how) =>
    keepPrototype(copyFields({}, value, form.guarded ? form : everything, depth, how), value);
}
