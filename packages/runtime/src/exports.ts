export { DeepError } from './errors/deep-error.js';
export { ApplyError, type Failure } from './apply/failures.js';
export { holds } from './dynamic/holds.js';
export { apply, clone, diff, equal, model, patched } from './dynamic/routines.js';
export * from './index-values.js';
export * from './index-diffs.js';
export * from './index-files.js';
