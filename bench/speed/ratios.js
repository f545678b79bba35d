import { peers } from '../peers/index.js';

export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/** The peers that gave right answers, the fastest first. `accepts` gets each one's entry and its name. */
export function rankedPeers({ operation, results }, accepts = () => true) {
  return Object.entries(peers[operation])
    .filter(([name, peer]) => results[name]?.ns && accepts(peer, name))
    .map(([name]) => name)
    .sort((a, b) => geometricMean(results[a].ns) - geometricMean(results[b].ns));
}

/**
 * How many times as fast an engine is as the fastest peer at each kind of edit: the `mean` and the `worst`.
 * `against` is the peer that is fastest overall.
 */
export function leadOf(comparison, engine, accepts) {
  const { results } = comparison;
  const rivals = rankedPeers(comparison, accepts);
  if (!results[engine]?.ns || !rivals.length) return undefined;
  const ratios = results[engine].ns.map(
    (ns, edit) => Math.min(...rivals.map((name) => results[name].ns[edit])) / ns,
  );
  return { against: rivals[0], mean: geometricMean(ratios), worst: Math.min(...ratios) };
}

export const isCareful = ({ careful }) => careful;
export const named = (wanted) => (_peer, name) => name === wanted;
