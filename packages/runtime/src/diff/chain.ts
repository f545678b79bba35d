import type { Match } from './arrays.js';

/** A match that may be chosen, and what choosing it is worth. */
export interface Link {
  match: Match;
  worth: number;
  /** The link before it, in the best chain that ends with it. */
  previous?: Link;
}

/**
 * Chooses the matches that are worth the most together and keep their order in both arrays, in O(n log n). `offers`
 * has the links for one place in the new array after another, and `size` is the length of the old one.
 */
export function bestChain(offers: Link[][], size: number): Match[] {
  // A Fenwick tree of maximums, by where a chain ends in the old array.
  const ends = new Array<Link | undefined>(size + 1);
  const bestUpTo = (end: number): Link | undefined => {
    let best: Link | undefined;
    for (; end > 0; end &= end - 1) if (isBetter(ends[end], best)) best = ends[end];
    return best;
  };

  for (const links of offers) {
    for (const link of links) {
      link.previous = bestUpTo(link.match[0]);
      link.worth += link.previous?.worth ?? 0;
    }
    for (const link of links) {
      for (let end = link.match[0] + link.match[2]; end <= size; end += end & -end)
        if (isBetter(link, ends[end])) ends[end] = link;
    }
  }
  const chain: Match[] = [];
  for (let link = bestUpTo(size); link; link = link.previous) chain.push(link.match);
  return chain.reverse();
}

function isBetter(link: Link | undefined, than: Link | undefined): boolean {
  return !!link && (!than || link.worth > than.worth);
}
