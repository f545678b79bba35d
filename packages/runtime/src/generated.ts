// What generated code imports. Files from `deep gen` are committed, so every name and signature here must stay.
export { applyTo, patchedFrom } from './apply/engine/apply.js';
export { applyBy, applyWith, patchedBy, patchedWith } from './apply/engine/by-schema.js';
export { cycleLinks } from './apply/guards/cycles.js';
export { noteWrite } from './apply/guards/notes.js';
export { tagChecks } from './apply/guards/tags.js';
export { unionChecks } from './apply/guards/unions.js';
export { claim, owns } from './apply/pass.js';
export { copyToReshape, editArray, editProperty, expected, leadsTo } from './apply/routes/leaves.js';
export { admitDate, countNames } from './apply/routes/values.js';
export { admitAny, writeAny as rewriteAny, writeAny } from './dynamic/writers.js';
export { diffGuided, modelOf } from './models/model.js';
export { escapeSegment } from './patch/pointer.js';
export { diffArrays } from './diff/arrays.js';
export { guardedRows } from './diff/guarded-rows.js';
export { markUnshown } from './diff/json-form.js';
export { diffKeyed } from './diff/keyed.js';
export { withMoves } from './diff/moves.js';
export { multiset } from './diff/multiset.js';
export { diffEntries } from './diff/records.js';
export { plainRows } from './diff/pairing.js';
export { diffRows } from './diff/rows.js';
export { withAllRules as withRules } from './diff/rules.js';
export { diffElement, diffMismatch, diffPrimitive, nest, replaceValue } from './diff/steps.js';
export { diffText, diffTextField } from './diff/text.js';
export { diffBy, diffWith } from './diff/walk.js';
export { overlay } from './schema/overlay.js';
export { hasRules, refuseOptions } from './schema/rules.js';
export { withMethodRules } from './models/method-rules.js';
export { withSchema } from './schema/schema.js';
export { diffByTable } from './diff/table.js';
export { cloneByTable, equalByTable } from './walks/table.js';
export { adoptValue } from './natures/adopt.js';
export { anything, equalAny, errorForm, natureOf } from './dynamic/anything.js';
export { areOrdinary } from './dynamic/inspect.js';
export { cloneAny } from './dynamic/clone.js';
export { diffAny } from './dynamic/diff.js';
export { cloneBy, cloneWith } from './walks/clone.js';
export { equalWith, same as equalBy } from './walks/same.js';
export { bytesKind } from './kinds/bytes.js';
export { dateKind, isDate } from './kinds/date.js';
export { reviveDate } from './values/iso-date.js';
export { cloneMap, diffMaps, isMap, mapKind, sameMaps } from './kinds/map.js';
export { setKind } from './kinds/set.js';
export { boxedKind, opaqueKind, regExpKind, searchParamsKind, urlKind } from './kinds/simple.js';
export { watch } from './values/depth.js';
export {
  hasNoSymbols,
  hasOwn,
  hasPlainPrototype,
  isArray,
  isRecord,
  isUnlisted,
  own,
} from './values/fields.js';
export { areAlike, asInstance, cloneMisfit, needsItsClass, readable } from './values/instances.js';
export { sameRecords } from './values/records.js';
export { copyStray, sameStray } from './values/stray.js';
export { copyWide } from './values/wide.js';
