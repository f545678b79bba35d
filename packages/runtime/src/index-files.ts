export { summary } from './display/summary.js';
export { fromJSONPatch, toJSONPatch } from './formats/json-patch.js';
export { fromMergePatch, toMergePatch } from './formats/merge-patch.js';
export { parsePatch, stringifyPatch } from './formats/patch-text.js';
export type { ParseOptions } from './formats/check.js';
export type { StoredPatchOptions } from './formats/stored.js';
