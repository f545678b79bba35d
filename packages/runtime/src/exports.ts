export { DeepError } from './errors/deep-error.js';
export { ApplyError, type Failure } from './apply/failures.js';
export { holds } from './dynamic/holds.js';
export { apply, clone, diff, equal, model, patched } from './dynamic/routines.js';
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
  TextEdit,
  TypeName,
} from './patch/types.js';
export { field } from './build/field.js';
export { at, key } from './build/paths.js';
export { asStrict, isEmpty, withGuard } from './algebra/options.js';
export { reverse } from './algebra/reverse.js';
export { edit, type PatchBuilder } from './build/edit.js';
export * from './build/operations.js';
export * from './build/conditions.js';
export { parseCondition } from './build/parse-condition.js';
export { compose } from './compose/compose.js';
export { merge, type Merged, type MergeOptions } from './merge/merge.js';
export type { Conflict, ConflictResolution, ConflictSide } from './merge/conflict.js';
export { summary } from './display/summary.js';
export { fromJSONPatch, toJSONPatch } from './formats/json-patch.js';
export { fromMergePatch, toMergePatch } from './formats/merge-patch.js';
export { parsePatch, stringifyPatch } from './formats/patch-text.js';
export type { ParseOptions } from './formats/check.js';
export type { StoredPatchOptions } from './formats/stored.js';
export {
  cloneSymbol,
  diffSymbol,
  equalSymbol,
  keySymbol,
  register,
  type Registration,
} from './values/hooks.js';
