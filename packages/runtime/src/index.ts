export { DeepError } from './errors.js';
export type * from './types.js';
export { field } from './build/field.js';
export { at, key } from './build/paths.js';
export { asStrict, isEmpty, withGuard } from './patch/options.js';
export { reverse } from './patch/reverse.js';
export { summary } from './patch/summary.js';
