import { parsed, times } from './support.js';

/** A reducer's update: copies the objects along `path`, and shares the rest. */
function updated(value, [segment, ...rest], update) {
  if (segment === undefined) return update(value);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  copy[segment] = updated(value[segment], rest, update);
  return copy;
}

function stateOf({ below, words }, boardCount) {
  const list = () => ({ title: words(1), cards: times(25, () => ({ text: words(4), votes: below(50) })) });
  const board = () => ({ title: words(2), lists: times(20, list) });
  return parsed({ session: { user: words(2), theme: 'dark' }, boards: times(boardCount, board) });
}

function sampleAlong(before, path) {
  return {
    before,
    twin: () => updated(before, path, (votes) => votes),
    after: updated(before, path, (votes) => votes + 1),
  };
}

export function stateSample(random, scale) {
  const { below } = random;
  const before = stateOf(random, 20 * scale);
  return sampleAlong(before, ['boards', below(20 * scale), 'lists', below(20), 'cards', below(25), 'votes']);
}

/** The changed path and its siblings are the same at every scale. Only what lies inside those siblings grows. */
export function sharedSample(random, scale) {
  const before = stateOf(random, 20);
  for (const board of before.boards.slice(1)) board.lists = parsed(times(scale, () => board.lists).flat());
  return sampleAlong(before, ['boards', 0, 'lists', 10, 'cards', 12, 'votes']);
}
