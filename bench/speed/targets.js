import { peers } from '../peers/index.js';
import { HAND_WRITTEN } from './contenders.js';

/** How many times faster than the fastest peer each engine must be. Elsewhere, compiled code must be ahead. */
const COMPILED = {
  user: { equal: 6, clone: 2.5, diff: 8, apply: 10, patched: 10 },
  'pull-request': { equal: 6, clone: 6, diff: 7, apply: 8, patched: 5 },
};
const DYNAMIC = { equal: 0.9, clone: 0.6, diff: 1, apply: 1, patched: 1 };
const MAX_OVER_HAND_WRITTEN = 1.25;
/** The types with recursion, whose `equal` may allocate. */
const RECURSIVE = ['tree'];

/** The fastest peer with a right answer, of all or of those that are, or aren't, `careful`. */
export function fastestPeer(results, operation, careful) {
  return Object.entries(peers[operation])
    .filter(
      ([name, peer]) =>
        results[name]?.ns && !peer.extra && (careful === undefined || careful === !!peer.careful),
    )
    .map(([name]) => ({ name, ...results[name] }))
    .sort((a, b) => a.ns - b.ns)[0];
}

function lead(kind, ours, peer, target) {
  if (!ours?.ns || !peer) return [];
  const value = peer.ns / ours.ns;
  return { kind, against: peer.name, value, target, isMet: value >= target };
}

function cost(kind, value, target) {
  return Number.isFinite(value) ? { kind, value, target, isMet: value <= target } : [];
}

/** Each target that a comparison bears on: its `kind`, the `value` measured, the `target` and whether it `isMet`. */
export function verdictsOf({ workload, operation, results }) {
  const { compiled, dynamic } = results;
  const mustNotAllocate = operation === 'equal' && !RECURSIVE.includes(workload);
  return [
    lead('compiled', compiled, fastestPeer(results, operation), COMPILED[workload]?.[operation] ?? 1),
    cost('limit', compiled?.ns / results[HAND_WRITTEN]?.ns, MAX_OVER_HAND_WRITTEN),
    cost('allocation', mustNotAllocate ? compiled?.bytes : undefined, 0),
    lead('dynamic', dynamic, fastestPeer(results, operation, false), DYNAMIC[operation]),
    lead('careful', dynamic, fastestPeer(results, operation, true), 1),
  ].flat();
}
