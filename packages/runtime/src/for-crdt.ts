// What the replicas use of the runtime besides its public entry.
export { protectValue } from './apply/guards/protect.js';
export { misfitOf } from './apply/validate.js';
export { longestRise } from './diff/order.js';
export { MAX_DEPTH } from './errors/limits.js';
export { decodeValue, encodeValue } from './formats/values.js';
export { escapeSegment, formatPointer, parsePointer } from './patch/pointer.js';
export { type Fields } from './patch/types.js';
export { segmentOf } from './schema/key-text.js';
export {
  childOf,
  formOf,
  outerFormOf,
  schemaOf,
  type Copying,
  type Form,
  type Schema,
} from './schema/schema.js';
export { isObject, isPlain, own } from './values/fields.js';
export { ensure } from './values/graph.js';
export { registrationNamed } from './values/hooks.js';
export { copyWhole } from './walks/copy.js';
export { equalWith } from './walks/same.js';
