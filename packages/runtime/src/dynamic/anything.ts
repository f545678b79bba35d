// The schema of a value that has no type, which makes the guided walks the dynamic engine, and its quick comparison.
import { adoptValue } from '../natures/adopt.js';
import type { Fields } from '../patch/types.js';
import type { Form, Nature, Schema } from '../schema/schema.js';
import { SHALLOW, watch } from '../values/depth.js';
import { hasOwn, own } from '../values/fields.js';
import { sameExtras, sameForm } from '../walks/same.js';
import { Forms, isCollection } from './forms.js';

/** Allows every value, and finds each object's form by looking at it. */
export const anything: Schema = { any: formOfAny, same: equalAny, adopt: adoptValue };

const forms = /* @__PURE__ */ new Forms(anything);

/** The form of any `Error`. */
export const errorForm: Form = /* @__PURE__ */ (() => forms.error)();

function formOfAny(value: object): Form {
  return forms.formOf(value);
}

/** How an object is handled, if its own fields don't tell. */
export function natureOf(value: object): Nature | undefined {
  return forms.natureOf(value);
}

/** Compares two trees of no known type. Arrays and plain objects, which most data is, take the short way. */
export function equalAny(a: unknown, b: unknown, depth: number): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a !== a && b !== b;
  if (depth > SHALLOW) watch(a, depth);
  if (Array.isArray(a)) return Array.isArray(b) && equalArrays(a, b, depth + 1);
  const first = a as Fields;
  const second = b as Fields;
  if (
    first.constructor !== Object ||
    Object.getPrototypeOf(a) !== Object.prototype ||
    Object.getPrototypeOf(b) !== Object.prototype
  )
    return equalByForm(first, second, depth + 1);
  // Listing symbols is slow, so it waits until all else is equal.
  const hasSameFields = equalFields(first, second, depth + 1);
  if (hasSameFields && !Object.getOwnPropertySymbols(a).length && !Object.getOwnPropertySymbols(b).length)
    return true;
  if (isCollection(first)) return equalByForm(first, second, depth + 1);
  return hasSameFields && sameExtras({ symbols: anything }, first, second, depth + 1);
}

function equalByForm(a: Fields, b: Fields, depth: number): boolean {
  const form = formOfAny(a);
  return form === formOfAny(b) && sameForm(a, b, form, depth);
}

function equalArrays(a: unknown[], b: unknown[], depth: number): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (a[index] !== b[index] && !equalAny(a[index], b[index], depth)) return false;
  }
  return true;
}

function equalFields(a: Fields, b: Fields, depth: number): boolean {
  const names = Object.keys(b);
  // While both list the same names in the same order, `b` is known to own each. See `own` on `b[name]`.
  let inStep = 0;
  for (const name in a) {
    if (!hasOwn(a, name)) continue;
    // This is the first name of a React element.
    if (name === '$$typeof' && typeof a[name] === 'symbol') return equalByForm(a, b, depth);
    const value = a[name];
    const other = names[inStep] === name ? b[names[inStep++]] : own(b, name);
    if (value !== other && !equalAny(value, other, depth)) return false;
  }
  for (; inStep < names.length; inStep++)
    if (!hasOwn(a, names[inStep]) && b[names[inStep]] !== undefined) return false;
  return true;
}
