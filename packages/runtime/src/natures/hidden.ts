// Objects with state that only their class can reach.
import type { Nature, Schema } from '../schema/schema.js';
import { sameClass } from '../values/fields.js';
import { same, sameForm } from '../walks/same.js';
import { isAnother, isPlatform, methodOf, prototypesOf, type Stranger } from './classes.js';
import {
  breaksWhenCopied,
  keepsStateElsewhere,
  type PrivateField,
  privateFieldsOf,
  raised,
  unlistedFieldsOf,
} from './privates.js';

/** Compares two objects of one class. */
export type Comparison = (a: Stranger, b: Stranger, depth: number) => boolean;

/** Whether an object's own properties leave some of its state out. */
export function hidesState(value: object): boolean {
  return (
    privateFieldsOf(value).length > 0 ||
    breaksWhenCopied(value) ||
    keepsStateElsewhere(value) ||
    unlistedFieldsOf(value).some(([, { get }]) => get && !/\bthis\b/.test(`${get}`))
  );
}

/** Compares the own properties of two objects. */
export function byFields(inner: Schema): Comparison {
  const form = { rest: inner, symbols: inner };
  return (a, b, depth) => sameForm(a, b, form, depth);
}

/**
 * How to compare objects with private fields, if none of the fields would be passed over: by their getters, or by an
 * `equals` that reads them all. One that goes by an id doesn't.
 */
export function byPrivateFields(sample: Stranger, inner: Schema): Comparison | undefined {
  const fields = privateFieldsOf(sample);
  const equals = methodOf(sample, 'equals', 'isEqual', 'eq');
  const source = equals ? raised(sample[equals]) : '';
  const isRead = ({ name, shownAs }: PrivateField): boolean =>
    !!shownAs || source.split(/[^\w$#]/).includes(name);
  if (!fields.length || !fields.every(isRead)) return undefined;
  const sameFields = byFields(inner);
  return (a, b, depth) =>
    sameFields(a, b, depth) &&
    fields.every(({ shownAs }) => (shownAs ? same(inner, a[shownAs], b[shownAs], depth) : a[equals!](b)));
}

/** An object with hidden state is replaced whole. Only its own `clone` copies it, and only its class can compare it. */
export function hiddenNature(sample: Stranger, inner: Schema): Nature | undefined {
  if (!hidesState(sample)) return undefined;
  // A host's `clone`, such as that of a Response, changes the original.
  const canClone = methodOf(sample, 'clone') && !prototypesOf(sample).some(isPlatform);
  const compare =
    canClone || methodOf(sample, 'equals', 'isEqual', 'eq') ? byPrivateFields(sample, inner) : undefined;
  return {
    same: (a, b, depth) => !!compare && sameClass(a, b) && compare(a, b, depth),
    copy(value: Stranger, _form, _depth, how) {
      // In a patch, a copy that equals nothing would make the patched value differ from the one that was diffed.
      const copy: unknown = canClone && (compare || how.isClone) ? value.clone() : undefined;
      return isAnother(copy, value) ? copy : undefined;
    },
  };
}
