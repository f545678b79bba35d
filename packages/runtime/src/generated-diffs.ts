export { diffArrays } from './diff/arrays.js';
export { diffKeyed } from './diff/keyed.js';
export { withMoves } from './diff/moves.js';
export { diffEntries } from './diff/records.js';
export { diffElement, diffMismatch, diffPrimitive, nest, replaceValue } from './diff/steps.js';
export { diffBy, diffWith } from './diff/walk.js';
export { hasRules, overlay, refuseOptions, withRules } from './schema/rules.js';
