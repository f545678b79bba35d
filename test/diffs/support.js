import fc from 'fast-check';

export const range = (length) => Array.from({ length }, (_, index) => index);

/** Each operation as `op path`. */
export const outline = ({ ops }) => ops.map(({ op, path }) => `${op} ${path}`);

/** Checks a property. `DIFFS_RUNS=20000 DIFFS_SEED=7` makes a soak run of it. */
export function check(...args) {
  const { DIFFS_RUNS = 300, DIFFS_SEED = 1 } = process.env;
  fc.assert(fc.property(...args), { seed: +DIFFS_SEED, numRuns: +DIFFS_RUNS });
}

/** A seeded source of whole numbers below a limit. */
export function randomFrom(seed) {
  let state = seed >>> 0;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

const NAMES = ['0', '1', '2', '3', '-', 'a', 'id'];

/** A small JSON value, in which objects have keys that look like indexes. */
export function randomValue(random, depth = 3) {
  const sort = random(depth ? 5 : 2);
  if (sort < 2) return sort ? random(4) : ['x', 'some words', 'some more words', null][random(4)];
  const items = range(random(5)).map(() => randomValue(random, depth - 1));
  return sort === 2 ? Object.fromEntries(items.map((item) => [NAMES[random(NAMES.length)], item])) : items;
}

/** A copy of a value with one insertion, removal, move or overwrite somewhere in it. */
export function randomChange(random, value) {
  if (typeof value !== 'object' || !value || !random(30)) return randomValue(random, 2);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  const names = Object.keys(copy);
  const name = names[random(names.length)];
  const action = names.length ? random(7) : 0;
  if (action > 2) copy[name] = randomChange(random, copy[name]);
  else if (Array.isArray(copy)) {
    const [item] = action ? copy.splice(name, 1) : [randomValue(random, 2)];
    if (action !== 1) copy.splice(random(copy.length + 1), 0, item);
  } else {
    const item = action ? copy[name] : randomValue(random, 2);
    if (action) delete copy[name];
    if (action !== 1) copy[NAMES[random(NAMES.length)]] = item;
  }
  return copy;
}

/** A value and the values that random changes make of it, one after another. */
export function randomHistory(seed, steps) {
  const random = randomFrom(seed);
  const history = [{ 0: randomValue(random), list: range(4).map(() => randomValue(random, 2)) }];
  for (let step = 0; step < steps; step++)
    history.push(range(1 + random(3)).reduce((value) => randomChange(random, value), history.at(-1)));
  return history;
}
