// The kinds of patch. `make` gives the patch from `a` to `b` that an applier is timed on. `replay` applies a timed
// diff's result to a copy of `a`, to check it: deep's patches are replayed by another library.
import { fastJsonPatch, jsonDiffPatch, typeBoxValue } from '../peers/index.js';
import { parsed } from '../workloads/support.js';

async function deepPatch(a, b, { type, edits, key }) {
  if (edits) return (await import(`../generated/${type}.js`)).diff(a, b);
  const { diff } = await import('deep');
  return diff(a, b, key && { keys: { [key.path]: key.name } });
}

/** deep's operations without its additions, so that every applier does the same work. */
async function standardPatch(a, b, workload) {
  const { ops } = await deepPatch(a, b, workload);
  return ops.map(({ op, path, from, value }) => ({ op, path, from, value }));
}

async function replayStandard(target, ops) {
  return (await fastJsonPatch()).applyPatch(target, ops).newDocument;
}

const segmentsOf = (pointer) =>
  pointer
    .split('/')
    .slice(1)
    .map((segment) => (/^\d+$/.test(segment) ? Number(segment) : segment));

/** Immer and Mutative take paths as arrays, and have no `move`. */
async function immerPatch(a, b, workload) {
  const { applyOperation, getValueByPointer } = await fastJsonPatch();
  const current = parsed(a);
  return (await standardPatch(a, b, workload)).flatMap((operation) => {
    const { op, path, from } = operation;
    const value = op === 'move' ? parsed(getValueByPointer(current, from)) : operation.value;
    applyOperation(current, parsed(operation));
    if (op !== 'move') return { op, path: segmentsOf(path), value };
    return [
      { op: 'remove', path: segmentsOf(from) },
      { op: 'add', path: segmentsOf(path), value },
    ];
  });
}

/**
 * jsondiffpatch aligns arrays in quadratic time, which is too slow for the keyed rows. So that its `patch` can be
 * timed there all the same, this writes the delta for deep's moves in its format.
 */
async function keyedDelta(a, b, workload) {
  const { path, name } = workload.key;
  const property = path.slice(1);
  const patcher = await jsonDiffPatch(workload);
  const { ops } = await deepPatch(a, b, workload);
  const moved = new Set(ops.filter(({ op }) => op === 'move').map(({ keys }) => keys.at(-1).is));
  const unmatched = new Map(a[property].map((row, index) => [row[name], index]));
  const delta = { _t: 'a' };
  for (const [index, row] of b[property].entries()) {
    const from = unmatched.get(row[name]);
    unmatched.delete(row[name]);
    delta[index] = from === undefined ? [row] : patcher.diff(a[property][from], row);
    if (moved.has(row[name])) delta[`_${from}`] = ['', index, 3];
  }
  for (const from of unmatched.values()) delta[`_${from}`] = [a[property][from], 0, 0];
  return { [property]: delta };
}

/** microdiff has no applier. It compares arrays by position, so removals only ever shorten one. */
function replayMicrodiff(target, changes) {
  for (const { type, path, value } of changes) {
    const parent = path.slice(0, -1).reduce((object, segment) => object[segment], target);
    if (type !== 'REMOVE') parent[path.at(-1)] = value;
    else if (Array.isArray(parent)) parent.length = Math.min(parent.length, path.at(-1));
    else delete parent[path.at(-1)];
  }
  return target;
}

export const formats = {
  deep: { make: deepPatch, replay: (target, { ops }) => replayStandard(target, ops) },
  rfc6902: { make: standardPatch, replay: replayStandard },
  immer: { make: immerPatch },
  microdiff: { replay: replayMicrodiff },
  jsondiffpatch: {
    make: async (a, b, workload) =>
      workload.key && !workload.edits
        ? keyedDelta(a, b, workload)
        : (await jsonDiffPatch(workload)).diff(a, b),
    replay: async (target, delta, workload) => (await jsonDiffPatch(workload)).patch(target, delta),
  },
  typebox: {
    make: async (a, b) => (await typeBoxValue()).Diff(a, b),
    replay: async (target, edits) => (await typeBoxValue()).Patch(target, edits),
  },
};
