import { copyWhole } from '../walks/copy.js';
import { cloneSymbol, type Hooked } from '../values/hooks.js';
import type { Copying, Schema } from '../schema/schema.js';
import { isObject, keepPrototype } from '../values/fields.js';
import { copyStructure } from '../values/stray.js';
import { doubt } from './place.js';
import type { Place, Run } from './run.js';
import { type Fitting, misfitOf } from './validate.js';

/** Whatever validation has let through is written, so the copy drops nothing but what is ignored. */
export const ADMITTED: Copying & Fitting = { undeclared: copyUntyped, stray: copyUntyped, revives: true };

/** A value may be meant for a variant that the object has yet to become, so the type can't say what it holds. */
function copyUntyped(value: unknown, depth = 0): unknown {
  return copyStructure(value, depth, copyBuiltin);
}

function copyBuiltin(value: object, depth: number): unknown {
  const Class = value.constructor;
  if (Class === Map || Class === Set)
    return new (Class as SetConstructor)(copyUntyped([...(value as [])], depth) as []);
  const isFlat = Class === RegExp || Class === ArrayBuffer || ArrayBuffer.isView(value);
  return isFlat ? keepPrototype(structuredClone(value), value) : (value as Hooked)[cloneSymbol]?.();
}

/** Checks a value that comes from outside the target, and gives a copy of it for the target to keep. */
export function admit(run: Run, place: Place, value: unknown, schema: Schema | undefined): unknown {
  if (schema?.adopt) value = schema.adopt(value, place.value);
  const misfit = run.validates && misfitOf(value, schema, ADMITTED);
  if (misfit) doubt(run, place, value === undefined ? 'REQUIRED' : 'INVALID_VALUE', misfit);
  if (!isObject(value) && !schema?.revive) return value;
  return copyWhole(
    schema,
    value,
    { surroundings: { replaced: place.value, target: run.holder }, ...ADMITTED },
    place.depth,
  );
}
