// How many operations and bytes each library needs for the same changes.
import assert from 'node:assert/strict';
import { diff, patched, reverse, toJSONPatch } from '../../dist/runtime/src/index.js';
import { decodePatch, encodePatch } from '../../dist/runtime/src/binary.js';
import jsonPatch from 'fast-json-patch';
import * as jsondiffpatch from 'jsondiffpatch';
import { format } from 'jsondiffpatch/formatters/jsonpatch';
import * as withText from 'jsondiffpatch/with-text-diffs';

const bytesOf = (value) => Buffer.byteLength(JSON.stringify(value));
const applied = (value, ops) =>
  jsonPatch.applyPatch(structuredClone(value), structuredClone(ops)).newDocument;

function deep(options, measure) {
  return (a, b) => {
    const patch = diff(a, b, options);
    assert.deepEqual(patched(a, decodePatch(encodePatch(patch))), b);
    assert.deepEqual(patched(b, reverse(patch)), a);
    return [patch.ops.length, measure(patch, a, b)];
  };
}

function asJSONPatch(patch, a, b) {
  const ops = toJSONPatch(patch);
  assert.deepEqual(applied(a, ops), b);
  return bytesOf(ops);
}

function fastJSONPatch(isInvertible) {
  return (a, b) => {
    const ops = jsonPatch.compare(a, b, isInvertible);
    assert.deepEqual(applied(a, ops), b);
    // Its tests only hold the old values, so they don't count as operations.
    return [ops.filter(({ op }) => op !== 'test').length, bytesOf(ops)];
  };
}

/** The leaves of a jsondiffpatch delta: one for each addition, removal, move and changed value. */
function changesIn(delta) {
  if (Array.isArray(delta)) return 1;
  return typeof delta === 'object' ? Object.values(delta).reduce((sum, part) => sum + changesIn(part), 0) : 0;
}

function delta(library, measure = bytesOf) {
  return (a, b) => {
    const changes = library.diff(a, b);
    assert.deepEqual(library.patch(structuredClone(a), structuredClone(changes)), b);
    return [changesIn(changes), measure(changes ?? {})];
  };
}

const inCBOR = (patch) => encodePatch(patch).length;
// Once any of its instances has a text diff, they all use it unless told not to.
const textDiff = { minLength: Infinity };
const plain = jsondiffpatch.create({ textDiff });
const byId = jsondiffpatch.create({
  textDiff,
  objectHash: (item, index) => `${item.id ?? item.name ?? `#${index}`}`,
});

/** For each contender, a function from two values to its operations and bytes. A wrong patch throws. */
export const contenders = {
  'Reversible patches': {
    'deep, as CBOR': deep({}, inCBOR),
    'deep, as JSON': deep({}, bytesOf),
    'deep with detectMoves, as CBOR': deep({ detectMoves: true }, inCBOR),
    'deep with both and text, as CBOR': deep({ detectMoves: true, text: ['/**'] }, inCBOR),
    jsondiffpatch: delta(plain),
    'jsondiffpatch with objectHash': delta(byId),
    'jsondiffpatch with text diffs': delta(withText),
    'fast-json-patch, invertible': fastJSONPatch(true),
  },
  'RFC 6902, one way': {
    deep: deep({}, asJSONPatch),
    'deep with detectMoves': deep({ detectMoves: true }, asJSONPatch),
    jsondiffpatch: delta(plain, (changes) => bytesOf(format(changes))),
    'fast-json-patch': fastJSONPatch(false),
  },
};

/** A contender's operations and bytes over all pairs. */
export function totalsOf(contender, pairs) {
  const results = pairs.map(([a, b]) => contender(a, b));
  return [0, 1].map((column) => results.reduce((sum, result) => sum + result[column], 0));
}
