import type { Schema } from '../schema/schema.js';
import { formOf } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { sameStray } from '../values/stray.js';
import { build } from './stored.js';

/** The `adopt` of a position that takes no text: there, JSON that replaces a value object stands for one of its class. */
export function adoptValue(this: Schema, value: unknown, example: unknown): unknown {
  const isJSON = typeof value === 'string' || typeof value === 'number';
  if (!isJSON || (this.any && !this.objectsOnly) || this.types?.includes(typeof value)) return value;
  if (!isObject(example) || !formOf(this, example)?.natureOf?.(example)?.isValue) return value;
  return (
    build(example, value, (form) => sameStray(form, value) || isSameAmount(`${form}`, `${value}`)) ?? value
  );
}

/** "12.50" is a fair way to write the Decimal 12.5, and "2030-01-01T10:00:00Z" an instant that prints its milliseconds. */
function isSameAmount(printed: string, given: string): boolean {
  const trimmed = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (/^-?\d+(\.\d+)?$/.test(given)) return trimmed(printed) === trimmed(given);
  return /T.*(Z|[+-]\d\d:\d\d)$/.test(given) && Date.parse(given) === Date.parse(printed);
}
