// The public routines of the dynamic engine.
import { applyTo, patchedFrom } from '../apply/engine/apply.js';
import { cycleLinks } from '../apply/guards/cycles.js';
import { withMoves } from '../diff/moves.js';
import { multiset } from '../diff/multiset.js';
import { withAllRules } from '../diff/rules.js';
import { cloneWith } from '../walks/clone.js';
import { diffWith } from '../diff/walk.js';
import { modelOf } from '../models/model.js';
import { equalWith } from '../walks/same.js';
import { hasRules, withRules } from '../schema/rules.js';
import type { ApplyOptions, CloneOptions, DiffOptions, Model, Patch, Rules } from '../patch/types.js';
import { anything, equalAny } from './anything.js';
import { cloneAny } from './clone.js';
import { diffAny } from './diff.js';
import { writeAny } from './writers.js';

/** The patch that turns `a` into `b`. It shares nothing mutable with either. */
export function diff<T>(a: T, b: T, options?: Rules & DiffOptions): Patch<T> {
  const schema = withAllRules(anything, options);
  return withMoves(diffWith(schema, a, b, schema === anything ? diffAny : undefined), schema, a, b, options);
}

/** Applies a patch in place and returns the root. If it throws, the target is as it was. */
export function apply<T>(target: T, patch: Patch<NoInfer<T>>, options?: ApplyOptions): T {
  return applyTo(target, patch, options, anything, writeAny, undefined, undefined, cycleLinks);
}

/** The value with a patch applied. It shares what is unchanged with `value`, which stays as it is. */
export function patched<T>(value: T, patch: Patch<NoInfer<T>>, options?: ApplyOptions): T {
  return patchedFrom(value, patch, options, anything, writeAny, undefined, undefined, cycleLinks);
}

/** Whether two values are deeply equal. `NaN` equals `NaN`, and a property that holds `undefined` is absent. */
export function equal<T>(a: T, b: T, options?: Rules): boolean {
  return hasRules(options)
    ? equalWith(withRules(anything, options, { unordered: multiset }), a, b)
    : equalWith(anything, a, b, equalAny);
}

/** A deep copy, with the same prototypes, cycles and shared references. */
export function clone<T>(value: T, options?: Rules & CloneOptions): T {
  if (!options) return cloneAny(value) as T;
  return cloneWith(withRules(anything, options), value, options) as T;
}

/** The five routines, bound to one type and one set of rules. */
export function model<T>(rules?: Rules): Model<T> {
  return hasRules(rules) ? modelOf(withAllRules(anything, rules)) : { diff, apply, patched, equal, clone };
}
