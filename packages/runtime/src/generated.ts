// What generated code imports. Files from `deep gen` are committed, so every name and signature here must stay.
export { applyBy, patchedBy } from './apply/apply.js';
export { applyWith, patchedWith } from './apply/shortcut.js';
export { rewriteAny, writeAny } from './dynamic/writers.js';
export { diffGuided, modelOf } from './models/model.js';
export { escapeSegment } from './patch/pointer.js';
export * from './generated-diffs.js';
export * from './generated-values.js';
export * from './generated-types.js';
