// Applying with every check and no route: for rules that only the running program knows, and for the modules that
// the first release of `deep gen` wrote, whose writers knew only how to replace a primitive.
import type { ApplyOptions, Patch } from '../../patch/types.js';
import type { Schema } from '../../schema/schema.js';
import { cycleLinks } from '../guards/cycles.js';
import { tagChecks } from '../guards/tags.js';
import { unionChecks } from '../guards/unions.js';
import { applyTo, patchedFrom } from './apply.js';

/** Applies a patch in place, by a schema alone. */
export function applyBy<T>(schema: Schema, target: T, patch: Patch<T>, options?: ApplyOptions): T {
  return applyTo(target, patch, options, schema, undefined, tagChecks, unionChecks, cycleLinks);
}

/** Applies a patch to a copy, by a schema alone. */
export function patchedBy<T>(schema: Schema, value: T, patch: Patch<T>, options?: ApplyOptions): T {
  return patchedFrom(value, patch, options, schema, undefined, tagChecks, unionChecks, cycleLinks);
}

/** `applyBy`, as the first release's modules call it. */
export function applyWith<T>(
  schema: Schema,
  _writer: unknown,
  target: T,
  patch: Patch<T>,
  options?: ApplyOptions,
): T {
  return applyBy(schema, target, patch, options);
}

/** `patchedBy`, as the first release's modules call it. */
export function patchedWith<T>(
  schema: Schema,
  _writer: unknown,
  value: T,
  patch: Patch<T>,
  options?: ApplyOptions,
): T {
  return patchedBy(schema, value, patch, options);
}
