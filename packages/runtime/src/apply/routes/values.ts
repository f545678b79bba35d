// What generated code uses to check and copy a value that a patch brings.
import { reviveDate } from '../../values/iso-date.js';

/** A copy of a Date or, if it `revives`, the Date that an ISO string stands for. */
export function admitDate(value: unknown, revives?: boolean): Date | undefined {
  const date = revives ? reviveDate(value) : value;
  const isBare = date instanceof Date && date.constructor === Date && !Reflect.ownKeys(date).length;
  return isBare ? new Date(date) : undefined;
}

/** How many names an object has. With the declared ones counted, that tells whether it has others. */
export function countNames(object: object): number {
  let count = 0;
  for (const _name in object) count++;
  return count;
}
