import { peers } from '../peers/index.js';
import { contendersFor, ENGINES } from './contenders.js';
import { bestRun, runCell } from './spawn.js';
import { fastestPeer } from './targets.js';

/** A peer within this factor of the fastest might overtake it in another round. */
const CLOSE = 1.2;

/** Times the contenders at one operation on one workload, and gives each one's result by name. */
export function compare(node, workload, operation, { engines, duration, rounds, limitSeconds, only }) {
  const isPeer = (name) => name in peers[operation];
  const names = Object.keys(contendersFor(workload, operation)).filter((name) =>
    ENGINES.includes(name) ? engines.includes(name) : !only || only.includes(name),
  );
  const run = (name) =>
    runCell(node, { workload, operation, name, duration, ...(isPeer(name) && { limitSeconds }) });
  const runs = Object.fromEntries(names.map((name) => [name, [run(name)]]));
  const results = () => Object.fromEntries(names.map((name) => [name, bestRun(runs[name])]));

  // Those that decide a ratio take turns for the other rounds.
  const best = fastestPeer(results(), operation)?.ns;
  const deciding = names.filter((name) => runs[name][0].ns < (isPeer(name) ? best * CLOSE : Infinity));
  for (let round = 1; round < rounds; round++) for (const name of deciding) runs[name].push(run(name));
  return results();
}
