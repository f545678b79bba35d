import { sameForm } from '../walks/same.js';
import type { Fields } from '../patch/types.js';
import { SHALLOW, watch } from '../values/depth.js';
import { hasOwn, own } from '../values/fields.js';
import { anything } from './anything.js';

/** Compares two trees of no known type. Arrays and plain objects, which most data is, take the short way. */
export function equalAny(a: unknown, b: unknown, depth: number): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a !== a && b !== b;
  if (depth > SHALLOW) watch(a, depth);
  if (Array.isArray(a)) return Array.isArray(b) && equalArrays(a, b, depth + 1);
  if (Object.getPrototypeOf(a) === Object.prototype && Object.getPrototypeOf(b) === Object.prototype) {
    if (!equalFields(a as Fields, b as Fields, depth + 1)) return false;
    const symbols = Object.getOwnPropertySymbols(a).length + Object.getOwnPropertySymbols(b).length;
    return !symbols || sameForm({ symbols: anything }, a as Fields, b as Fields, depth + 1);
  }
  const form = anything.any!(a);
  return form === anything.any!(b) && sameForm(form, a as Fields, b as Fields, depth + 1);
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
    const value = a[name];
    const other = names[inStep] === name ? b[names[inStep++]] : own(b, name);
    if (value !== other && !equalAny(value, other, depth)) return false;
  }
  for (; inStep < names.length; inStep++)
    if (!hasOwn(a, names[inStep]) && b[names[inStep]] !== undefined) return false;
  return true;
}
