import type { Match } from './rows.js';

/** A match that may be chosen, and what choosing it is worth. */
export interface Link {
  match: Match;
  worth: number;
  /** The link before it, in the best chain that ends with it. */
  previous: Link | undefined;
}

/**
 * Chooses the matches that are worth the most together and keep their order in both arrays, in O(n log n). The links
 * come in the order of the new array, and `size` is the length of the old one.
 */
export function bestChain(links: Link[], size: number): Match[] {
  // A Fenwick tree of maximums, by where a chain ends in the old array.
  const ends = new Array<Link | undefined>(size + 1);
  const bestUpTo = (end: number): Link | undefined => {
    let best: Link | undefined;
    for (; end > 0; end &= end - 1) if (isBetter(ends[end], best)) best = ends[end];
    return best;
  };

  let filed = 0;
  links.forEach((link, position) => {
    link.previous = bestUpTo(link.match[0]);
    link.worth += link.previous?.worth ?? 0;
    // Links for one new row can't follow one another, so they are filed together.
    if (links[position + 1]?.match[1] === link.match[1]) return;
    for (; filed <= position; filed++) {
      const { match } = links[filed];
      for (let end = match[0] + match[2]; end <= size; end += end & -end)
        if (isBetter(links[filed], ends[end])) ends[end] = links[filed];
    }
  });
  const chain: Match[] = [];
  for (let link = bestUpTo(size); link; link = link.previous) chain.push(link.match);
  return chain.reverse();
}

function isBetter(link: Link | undefined, than: Link | undefined): boolean {
  return !!link && (!than || link.worth > than.worth);
}
