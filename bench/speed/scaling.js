// How deep's time and allocation grow with its input. No peer takes part.
import { workloads } from '../workloads/index.js';
import { OPERATIONS } from './contenders.js';
import { runCells } from './spawn.js';

const MAX_GROWTH = 13;
/** Growth inside shared subtrees should cost nothing. This leaves room for noise. */
const MAX_SHARED_GROWTH = 1.5;
const MAX_UNRELATED_NS = 1e9;

/** The operations whose growth is measured on a workload. */
export const scaledOperations = (workload) => workloads[workload].scaled ?? OPERATIONS;

/** Measures a cell at its own size and at ten times that. */
export async function measureGrowth(node, workload, operation, engine, { duration, turns }) {
  const cells = [1, 10].map((scale) => ({ workload, operation, name: engine, duration, scale, count: 1 }));
  const [small, large] = await runCells(node, cells, turns / 2);
  return { workload, operation, engine, small, large };
}

/** The factors by which `time` and `memory` grew, their `limit`, and whether it `isMet`. */
export function growthVerdict({ workload, small, large }) {
  const limit = workload === 'shared' ? MAX_SHARED_GROWTH : MAX_GROWTH;
  const time = large.ns / small.ns;
  // Below a kilobyte, the bytes are a constant or the measurement's own noise.
  const memory = Math.max(large.bytes, 1000) / Math.max(small.bytes, 1000);
  const isFast = workload.startsWith('unrelated') ? large.ns < MAX_UNRELATED_NS : time <= limit;
  return { time, memory, limit, isMet: isFast && memory <= limit };
}
