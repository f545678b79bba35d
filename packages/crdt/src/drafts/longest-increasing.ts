import { lastAtMost } from '../collections.js';

/** A longest subsequence of `items` whose ranks, which are all different, increase. It is given last first. */
export function longestIncreasing<T>(items: readonly T[], rankOf: (item: T) => number): T[] {
  /** For each length, the index of the lowest item that ends a subsequence of that length. */
  const ends: number[] = [];
  const previous = items.map((item, index) => {
    const shorter = lastAtMost(ends.length, rankOf(item), (at) => rankOf(items[ends[at]]));
    ends[shorter + 1] = index;
    return shorter < 0 ? -1 : ends[shorter];
  });
  const found: T[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) found.push(items[index]);
  return found;
}
