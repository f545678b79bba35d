import { peers } from '../peers/index.js';
import { contendersFor, ENGINES, WALK } from './contenders.js';
import { isCareful, rankedPeers } from './ratios.js';
import { runCells } from './spawn.js';

/** Most peers are far behind the fastest, which a short run is enough to show. */
const SCREENING_MS = 30;

/** Overlooking the fastest peer would flatter deep, so a peer within this factor of it at any edit is timed in full. */
const SCREEN = 2;

/** The best known of the peers, which the everyday patches are also reported against. */
export const REFERENCE = 'fast-json-patch';

/** Times the contenders at one operation on one workload, and gives each one's result by name. */
export async function compare(node, workload, operation, options) {
  const { engines, only, duration, turns, screeningTurns, limitSeconds } = options;
  const names = Object.keys(contendersFor(workload, operation)).filter((name) =>
    ENGINES.includes(name) ? engines.includes(name) : (only?.includes(name) ?? name !== WALK),
  );
  const rivals = names.filter((name) => name in peers[operation]);
  const results = {};

  async function run(some, settings, rounds) {
    const cells = some.map((name) => ({ workload, operation, name, ...settings }));
    for (const [index, result] of (await runCells(node, cells, rounds)).entries())
      results[some[index]] = result;
  }
  function finalists(accepts) {
    const ranked = rankedPeers({ operation, results }, accepts);
    const leaders = results[ranked[0]]?.ns;
    return ranked.filter((name) => results[name].ns.some((ns, edit) => ns < leaders[edit] * SCREEN));
  }

  await run(rivals, { duration: SCREENING_MS, limitSeconds }, screeningTurns);
  const careful = engines.includes('dynamic') && /equal|clone/.test(operation) ? finalists(isCareful) : [];
  const reference = operation !== 'patched' && results[REFERENCE]?.ns ? [REFERENCE] : [];
  const ours = names.filter((name) => !rivals.includes(name));
  await run([...new Set([...ours, ...finalists(), ...careful, ...reference])], { duration }, turns);
  return results;
}
