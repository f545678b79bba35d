// What generated code imports. Files from `deep gen` are committed, so every name and signature here must stay.
export { applyTo, patchedFrom } from './apply/engine/apply.js';
export { applyBy, applyWith, patchedBy, patchedWith } from './apply/engine/by-schema.js';
export { noteWrite } from './apply/guards/notes.js';
export { tagChecks } from './apply/guards/tags.js';
export { unionChecks } from './apply/guards/unions.js';
export { claim, owns } from './apply/pass.js';
export { copyToReshape, editArray, editProperty, expected, leadsTo } from './apply/routes/leaves.js';
export { admitDate, countNames } from './apply/routes/values.js';
export { admitAny, writeAny as rewriteAny, writeAny } from './dynamic/writers.js';
export { diffGuided, modelOf } from './models/model.js';
export { escapeSegment } from './patch/pointer.js';
export * from './generated-diffs.js';
export * from './generated-values.js';
export * from './generated-types.js';
export { hasNoSymbols } from './values/fields.js';
