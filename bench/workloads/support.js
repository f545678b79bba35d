/** A value as it arrives from the network: new objects and new strings, laid out by `JSON.parse`. */
export const parsed = (value) => JSON.parse(JSON.stringify(value));

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

const WORDS = 'amber birch cedar delta ember fjord grove heath inlet juniper knoll larch'.split(' ');

/** Seeded, so that every process measures the same data. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  function below(limit) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  }
  const pick = (list) => list[below(list.length)];
  return { below, pick, words: (count) => times(count, () => pick(WORDS)).join(' ') };
}

/**
 * One input: a value, a `twin` that equals it, and the value `after` a change. They share no object.
 * The twin is made on demand, since only `equal` needs it.
 */
export function sampleOf(value, change) {
  const text = JSON.stringify(value);
  const draft = JSON.parse(text);
  change(draft);
  return { before: JSON.parse(text), twin: () => JSON.parse(text), after: parsed(draft) };
}
