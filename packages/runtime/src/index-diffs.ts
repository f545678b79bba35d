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
