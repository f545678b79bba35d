import type { Kind } from '../schema/schema.js';
import { tagOf } from '../values/tag.js';
import { isLookalike } from './lookalikes.js';

/** Dates, by their time. */
export const dateKind: Kind<Date> = {
  name: 'Date',
  is: (value) => value instanceof Date || tagOf(value) === 'Date',
  isLookalike: (value) => isLookalike(value, Date, 'getTime'),
  same: (a, b) => Object.is(a.getTime(), b.getTime()),
  create: (value) => new Date(value.getTime()),
};

/** Whether a value is a Date of this realm and no subclass, which routines handle without help. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date && Object.getPrototypeOf(value) === Date.prototype;
}
