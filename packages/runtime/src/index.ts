export { DeepError } from './errors.js';
export type * from './types.js';
