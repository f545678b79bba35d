// What the hosts and the `deep` command use of the runtime besides its public entry.
export { type Change, changeOf, type Member, sameMembers, traceOf } from './algebra/change.js';
export { type Trace, Tracer } from './algebra/trace.js';
export { toHTML } from './display/html.js';
export { Spelt } from './display/show.js';
export { escapeInvisible } from './errors/escape.js';
export { MAX_DEPTH } from './errors/limits.js';
export { patchIn } from './formats/patch-text.js';
export { decodeText, encodingOf } from './formats/text.js';
export type { Fields } from './patch/types.js';
export { isObject, isPlain, own, put } from './values/fields.js';
