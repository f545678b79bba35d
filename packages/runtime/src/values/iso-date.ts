/** A day, or a day and a time with its zone. Without a zone, the instant would depend on the machine. */
const ISO_DATE = /^((?:[+-]\d\d)?\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** Turns an ISO string into its Date, and returns anything else as it is. */
export function reviveDate(value: unknown): unknown {
  const day = typeof value === 'string' && ISO_DATE.exec(value)?.[1];
  // `Date` would take 30 February for a day in March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return value;
  const date = new Date(value);
  return Number.isNaN(+date) ? value : date;
}
