// The stretches of two arrays that lie between their matches.
import type { Fate, Match } from './rows.js';

/** Where a gap starts in the old array and in the new, and the match that ends it. */
export type Gap = [aStart: number, bStart: number, end: Match];

/** The gap before each match, empty or not. */
export function gapsOf(start: number, matches: Match[]): Gap[] {
  return matches.map((match, index) => {
    const last = index ? matches[index - 1] : undefined;
    return last ? [last[0] + last[2], last[1] + last[2], match] : [start, start, match];
  });
}

/** The matches, and the elements that face each other in the gaps before them, as far as `fateOf` pairs those. */
export function fillGaps(
  gaps: Gap[],
  fateOf: (x: number, y: number, isInPlace: boolean) => Fate | undefined,
): Match[] {
  const filled: Match[] = [];
  for (const gap of gaps) {
    const end = gap[2];
    for (let x = gap[0], y = gap[1]; x < end[0] && y < end[1]; x++, y++) {
      const fate = fateOf(x, y, end[0] - x === end[1] - y);
      if (fate) filled.push([x, y, 1, fate]);
    }
    filled.push(end);
  }
  return filled;
}
