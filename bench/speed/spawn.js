import { fork } from 'node:child_process';
import { availableParallelism, loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';

const CELL = fileURLToPath(new URL('cell.js', import.meta.url));
const TURN_MS = 25;
const AT_ONCE = Math.min(2, availableParallelism());

/** How much longer than on an idle machine a process takes now. */
const slowdown = () => Math.max(1, loadavg()[0] / availableParallelism());

/** Starts cell.js. `next` gives its next message, or says why it is `unfinished`. */
function start(node, { workload, operation, name, duration, scale = 1, count, limitSeconds = 120 }) {
  const cell = [workload, operation, name, duration, scale, count].filter((part) => part !== undefined);
  const child = fork(CELL, cell.map(String), {
    execPath: node,
    execArgv: ['--expose-gc', '--single-threaded'],
    // Immer and Mutative have faster production builds.
    env: { ...process.env, NODE_ENV: 'production' },
    silent: true,
  });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const ended = new Promise((resolve) => child.on('close', resolve)).then((code) => {
    if (child.killed) return { unfinished: `stopped after ${limitSeconds} s` };
    if (stderr.includes('heap out of memory')) return { unfinished: 'ran out of memory' };
    // One crash shouldn't cost the rest of a long run.
    if (code !== 0) console.error(`The cell "${cell.join(' ')}" crashed.\n${stderr}`);
    return { unfinished: 'crashed' };
  });
  function next() {
    const timer = setTimeout(() => child.kill('SIGKILL'), limitSeconds * 1000 * slowdown());
    const message = new Promise((resolve) => child.once('message', resolve));
    return Promise.race([message, ended]).finally(() => clearTimeout(timer));
  }
  return { child, next, ended };
}

/** Starts the cells, a few at a time, and waits for the first result of each. */
async function warmUp(node, cells) {
  const runs = [];
  const queue = cells.entries();
  async function work() {
    for (const [index, cell] of queue) {
      const run = start(node, cell);
      runs[index] = { ...run, result: await run.next() };
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return runs;
}

/**
 * Measures cells, each in its own process. They warm up, and then take `turns` at the clock, one at a time, so that
 * a slow spell of the machine hits all alike. A result has the `ns` of each kind of edit, or says why it is `wrong` or `unfinished`.
 */
export async function runCells(node, cells, turns) {
  const runs = await warmUp(node, cells);
  for (let turn = 0; turn < turns; turn++) {
    for (const run of runs.filter(({ result }) => result.ns)) {
      run.child.send(TURN_MS);
      const ns = await run.next();
      run.result = ns.unfinished
        ? ns
        : { ...run.result, ns: run.result.ns.map((least, edit) => Math.min(least, ns[edit])) };
    }
  }
  for (const { child } of runs) child.kill('SIGKILL');
  await Promise.all(runs.map(({ ended }) => ended));
  return runs.map(({ result }) => result);
}
