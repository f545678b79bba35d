import { peers } from '../peers/index.js';
import { contendersFor, ENGINES } from './contenders.js';
import { bestRun, runCells } from './spawn.js';
import { fastestPeer, verdictsOf } from './targets.js';

/** Most peers are far behind the fastest, which a short run is enough to show. */
const SCREENING_MS = 60;
/** Within this factor, another run might change whether a target is met. */
const CLOSE = 1.3;
/** The workloads whose ratios are always measured twice. Elsewhere, only a ratio close to its target is. */
const HEADLINES = ['user', 'pull-request'];

const isClose = (a, b, factor = CLOSE) => a < b * factor && b < a * factor;

/** Times the contenders at one operation on one workload, and gives each one's result by name. */
export async function compare(node, workload, operation, options) {
  const { engines, only, quick, duration, turns, limitSeconds } = options;
  const names = Object.keys(contendersFor(workload, operation)).filter((name) =>
    ENGINES.includes(name) ? engines.includes(name) : !only || only.includes(name),
  );
  const rivals = names.filter((name) => name in peers[operation]);
  const ours = names.filter((name) => !rivals.includes(name));
  const results = Object.fromEntries(names.map((name) => [name, undefined]));

  async function run(some, settings = { duration }, rounds = turns) {
    const cells = some.map((name) => ({ workload, operation, name, ...settings }));
    for (const [index, result] of (await runCells(node, cells, rounds)).entries())
      results[some[index]] = bestRun([results[some[index]] ?? result, result]);
  }
  const verdicts = () => verdictsOf({ workload, operation, results });
  // Overlooking the fastest peer would flatter deep, so the screen is wide.
  const finalists = () => {
    const leaders = [true, false].map((careful) => fastestPeer(results, operation, careful));
    return rivals.filter((name) => leaders.some((leader) => isClose(results[name].ns, leader?.ns, 2)));
  };

  for (const name of rivals) await run([name], { duration: SCREENING_MS, limitSeconds }, 0);
  await run([...ours, ...finalists()]);
  const open = verdicts().filter(
    ({ value, target }) => HEADLINES.includes(workload) || isClose(value, target),
  );
  if (open.length && !quick) await run([...ours, ...new Set(open.flatMap(({ against }) => against ?? []))]);
  return results;
}
