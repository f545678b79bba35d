export { DeepError } from './errors.js';
export type {
  ApplyOptions,
  CloneOptions,
  Combination,
  Comparison,
  Condition,
  DiffOptions,
  Model,
  Operation,
  Patch,
  Path,
  Proposal,
  Resolution,
  Rules,
  SegmentKey,
  TypeName,
} from './types.js';
export { field } from './build/field.js';
export { at, key } from './build/paths.js';
export { asStrict, isEmpty, withGuard } from './patch/options.js';
export { reverse } from './patch/reverse.js';
export { summary } from './patch/summary.js';
export { ApplyError, type Failure } from './apply/failures.js';
export { apply, clone, diff, equal, model, patched } from './dynamic/routines.js';
export { cloneSymbol, diffSymbol, equalSymbol, keySymbol, register, type Registration } from './hooks.js';
export { edit, type PatchBuilder } from './build/edit.js';
export * from './build/operations.js';
export * from './build/conditions.js';
export { parseCondition } from './build/parse-condition.js';
export { merge, type Merged, type MergeOptions } from './merge/merge.js';
export type { Conflict, ConflictResolution, ConflictSide } from './merge/conflict.js';
export { fromJSONPatch, toJSONPatch } from './formats/json-patch.js';
export { fromMergePatch, toMergePatch } from './formats/merge-patch.js';
export { parsePatch, stringifyPatch } from './formats/patch-text.js';
export type { ParseOptions } from './formats/check.js';
export type { StoredPatchOptions } from './formats/stored.js';
