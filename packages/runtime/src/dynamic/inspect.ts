// What generated code and the formats ask about an object whose type they don't know.
import type { Fields } from '../patch/types.js';
import { areAlike } from '../values/instances.js';
import { propertyOf } from '../values/properties.js';
import { anything, natureOf } from './anything.js';

/** `areAlike`, for a type whose objects may have a nature. */
export function areOrdinary(a: unknown, b: unknown): a is Fields {
  return areAlike(a, b) && !natureOf(a) && !natureOf(b as object);
}

/** The nature of an object that is no array and has no kind. */
function natureOfAny(value: object): ReturnType<typeof natureOf> {
  return anything.any!(value).natureOf?.(value);
}

/** Whether an object is compared and replaced whole, as a value object is, or one with hidden state. */
export function isWhole(value: object): boolean {
  return !!natureOfAny(value)?.same;
}

/** The names of an object's fields, as `diff` sees them. */
export function namesIn(value: object): string[] {
  return natureOfAny(value)?.fields?.names(value) ?? Object.keys(value);
}

/** One field of an object, as `diff` sees it. */
export function fieldIn(value: object, name: string): unknown {
  return (natureOfAny(value)?.fields?.read ?? propertyOf)(value, name);
}
