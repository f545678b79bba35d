/**
 * The one encoding of values that every stored format shares. JSON values stand as they are; any other is an object
 * with a single tag, such as `{ "$Date": "2026-01-01T00:00:00.000Z" }`. docs/formats.md lists the tags.
 */
export { decodeValue } from './decode.js';
export { encodeValue } from './encode.js';
