// What the compiler uses of the runtime besides its public entry.
export { multiset } from './diff/multiset.js';
export { withAllRules as withRules } from './diff/rules.js';
export { diffText } from './diff/text.js';
export { anything, errorForm, natureOf } from './dynamic/anything.js';
export { adoptValue } from './natures/adopt.js';
export { reviveDate } from './values/iso-date.js';
export { escapeSegment, isPointer } from './patch/pointer.js';
export { keyPaths } from './schema/element-key.js';
export { OPTION_NAMES, hasRules } from './schema/rules.js';
export { childOf, type Form, type Kind, type Rule, type Schema } from './schema/schema.js';
export { SHALLOW } from './values/depth.js';
export { ensure } from './values/graph.js';
