import { type Copying, copyWhole } from '../guided/copy.js';
import type { Schema } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { copyStray } from '../values/stray.js';
import type { Place } from './place.js';
import { doubt } from './rechecks.js';
import type { Run } from './run.js';
import { type Fitting, misfitOf } from './validate.js';

/** Whatever validation has let through is written, so the copy drops nothing but what is ignored. */
const ADMITTED: Copying & Fitting = { undeclared: copyStray, revives: true };

/** Checks a value that comes from outside the target, and gives a copy of it for the target to keep. */
export function admit(run: Run, place: Place, value: unknown, schema: Schema | undefined): unknown {
  const misfit = run.validates && misfitOf(value, schema, ADMITTED);
  if (misfit) doubt(run, place, value === undefined ? 'REQUIRED' : 'INVALID_VALUE', misfit);
  return isObject(value) || schema?.revive ? copyWhole(schema, value, ADMITTED, place.depth) : value;
}
