import { applyBy, patchedBy } from '../apply/engine/by-schema.js';
import { withMoves } from '../diff/moves.js';
import { withAllRules } from '../diff/rules.js';
import { withRules } from '../schema/rules.js';
import { type Schema, withSchema } from '../schema/schema.js';
import type { DiffOptions, Model, Patch, Rules } from '../patch/types.js';
import { cloneWith } from '../walks/clone.js';
import { diffWith } from '../diff/walk.js';
import { equalWith } from '../walks/same.js';

/** Diffs two whole values by a schema alone. */
export function diffGuided<T>(schema: Schema, a: T, b: T, options?: DiffOptions): Patch<T> {
  return withMoves(diffWith(schema, a, b), schema, a, b, options);
}

/** A model that goes by a schema alone, for rules that only the running program knows. */
export function modelOf<T>(schema: Schema): Model<T> {
  const routines: Model<T> = {
    diff: (a, b, options) => diffGuided(withAllRules(schema, options as Rules), a, b, options),
    apply: (target, patch, options) => applyBy(schema, target, patch, options),
    patched: (value, patch, options) => patchedBy(schema, value, patch, options),
    equal: (a, b) => equalWith(schema, a, b),
    clone: (value, options) => cloneWith(withRules(schema, options as Rules), value, options) as T,
  };
  return withSchema(routines, schema);
}
