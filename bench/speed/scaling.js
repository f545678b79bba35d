// How deep's time and allocation grow with its input. No peer takes part.
import { workloads } from '../workloads/index.js';
import { OPERATIONS } from './contenders.js';
import { runCells } from './spawn.js';

/** The operations whose growth is measured on a workload. */
export const scaledOperations = (workload) => workloads[workload].scaled ?? OPERATIONS;

/** Measures a cell at its own size and at ten times that. */
export async function measureGrowth(node, workload, operation, engine, { duration, turns }) {
  const cells = [1, 10].map((scale) => ({ workload, operation, name: engine, duration, scale, count: 1 }));
  const [small, large] = await runCells(node, cells, turns / 2);
  return { workload, operation, engine, small, large };
}
