import { peers } from '../peers/index.js';
import { contendersFor, ENGINES } from './contenders.js';
import { bestRun, runCell } from './spawn.js';
import { verdictsOf } from './targets.js';

/** Most peers are far behind the fastest, which a short run is enough to show. */
const SCREENING_MS = 60;
/** Within this factor, another run might change whether a target is met. */
const CLOSE = 1.3;
/** The workloads whose ratios are always measured twice. Elsewhere, only a ratio close to its target is. */
const HEADLINES = ['user', 'pull-request'];

const isClose = (a, b, factor = CLOSE) => a < b * factor && b < a * factor;

/** Times the contenders at one operation on one workload, and gives each one's result by name. */
export function compare(node, workload, operation, { engines, only, quick, duration, limitSeconds }) {
  const names = Object.keys(contendersFor(workload, operation)).filter((name) =>
    ENGINES.includes(name) ? engines.includes(name) : !only || only.includes(name),
  );
  const rivals = names.filter((name) => name in peers[operation]);
  const ours = names.filter((name) => !rivals.includes(name));
  const results = Object.fromEntries(names.map((name) => [name, undefined]));

  function run(some, settings = { duration }) {
    for (const name of some) {
      const result = runCell(node, { workload, operation, name, ...settings });
      results[name] = bestRun([results[name] ?? result, result]);
    }
  }
  const verdicts = () => verdictsOf({ workload, operation, results });
  // Overlooking the fastest peer would flatter deep, so the screen is wide.
  const screen = HEADLINES.includes(workload) ? 2 : 1.5;
  const yardsticks = (some) =>
    rivals.filter((name) =>
      some.some(({ against }) => isClose(results[name].ns, results[against]?.ns, screen)),
    );

  run(rivals, { duration: quick ? duration : SCREENING_MS, limitSeconds });
  run(ours);
  if (quick) return results;
  run(yardsticks(verdicts()));
  const open = verdicts().filter(
    ({ value, target }) => HEADLINES.includes(workload) || isClose(value, target),
  );
  if (open.length) run([...ours, ...new Set(open.flatMap(({ against }) => against ?? []))]);
  return results;
}
