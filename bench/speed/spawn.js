import { spawnSync } from 'node:child_process';
import { availableParallelism, loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';

const CELL = fileURLToPath(new URL('cell.js', import.meta.url));
const FLAGS = ['--expose-gc', '--single-threaded'];

/** How much longer than on an idle machine a process takes now. */
const slowdown = () => Math.max(1, loadavg()[0] / availableParallelism());

/** Runs cell.js. The result has `ns` and `bytes`, or says why it is `wrong` or `unfinished`. */
export function runCell(node, { workload, operation, name, duration, scale = 1, count, limitSeconds = 120 }) {
  const cell = [workload, operation, name, duration, scale, count].filter((part) => part !== undefined);
  const { error, status, stdout, stderr } = spawnSync(node, [...FLAGS, CELL, ...cell.map(String)], {
    encoding: 'utf8',
    // Immer and Mutative have faster production builds.
    env: { ...process.env, NODE_ENV: 'production' },
    timeout: Math.round(limitSeconds * 1000 * slowdown()),
    killSignal: 'SIGKILL',
  });
  if (error?.code === 'ETIMEDOUT') return { unfinished: `stopped after ${limitSeconds} s` };
  if (stderr?.includes('heap out of memory')) return { unfinished: 'ran out of memory' };
  if (status === 0) return JSON.parse(stdout);
  // One crash shouldn't cost the rest of a long run.
  console.error(`The cell "${cell.join(' ')}" crashed.\n${error ?? stderr}`);
  return { unfinished: 'crashed' };
}

/** The fastest of several runs of a cell, since noise only adds time. A failure in any run is the result. */
export function bestRun(runs) {
  const failure = runs.find(({ ns }) => ns === undefined);
  return failure ?? runs.toSorted((a, b) => a.ns - b.ns)[0];
}
