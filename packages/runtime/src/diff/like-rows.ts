// Finds the rows that are one row, edited, though they don't face each other.
import type { Match } from './rows.js';
import { indexRows } from './candidates.js';
import { bestChain, type Link } from './chain.js';
import type { Gap } from './gaps.js';
import { compareRows, isSameRow, type Likeness, type Row } from './likeness.js';

/** The objects that are in no run of equal elements, by index. */
export type RowsAt = (Row | undefined)[];

/** A row that shares this much more with another row belongs to that one, wherever it has gone. */
const BETTER_SHARE = 0.25;

/** What a pair is worth besides its share. It settles ties in favour of more pairs, and of pairs in place. */
const PAIR_WORTH = 0.01;

/** A link for a pair of rows. */
interface Offer extends Link {
  likeness?: Likeness;
}

/** Whether one of two rows has a far better partner. It tells only once `matchLikeRows` has run. */
export function isTaken(old: Row, row: Row, { share, changed }: Likeness): boolean {
  return changed > 1 && Math.max(old.best, row.best) > share + BETTER_SHARE;
}

/**
 * The runs and the pairs of like rows that together keep the most, so a short run may give way to many pairs. It gives
 * nothing where pairing the rows in place is as good.
 */
export function matchLikeRows(
  gaps: Gap[],
  olds: RowsAt,
  news: RowsAt,
  allows: ((x: number, y: number) => boolean) | undefined,
): Match[] | undefined {
  const search = indexRows(olds.filter((old) => old !== undefined));
  const offers: Offer[] = [];
  let lastPartner = -1;
  let hasShift = false;
  let isEditedInPlace = true;

  function offer(row: Row, fromStart: number, fromEnd: number): void {
    const candidates = search(row);
    const rare = candidates.length;
    for (const x of [fromStart, fromEnd, lastPartner + 1]) {
      const old = x < 0 ? undefined : olds[x];
      if (old && !candidates.includes(old)) candidates.push(old);
    }
    let isFaced = false;
    for (let position = 0; position < candidates.length; position++) {
      const old = candidates[position];
      const isInPlace = old.index === fromStart && fromStart === fromEnd;
      const likeness = compareRows(old, row);
      const { share } = likeness;
      if (!isSameRow(likeness, isInPlace, position < rare) || allows?.(old.index, row.index) === false)
        continue;
      if (isInPlace) isFaced = likeness.changed < 2 && !likeness.haveOtherIds;
      else hasShift = true;
      if (share > row.best) lastPartner = old.index;
      row.best = Math.max(row.best, share);
      old.best = Math.max(old.best, share);
      // Columns that all rows have alike raise every share, so the number of edits counts too.
      const worth =
        share / (Math.max(likeness.changed, 1) + 2 * +likeness.haveOtherIds) +
        (isInPlace ? 2 : 1) * PAIR_WORTH;
      offers.push({ match: [old.index, row.index, 1, 'edit'], worth, previous: undefined, likeness });
    }
    isEditedInPlace &&= isFaced;
  }

  for (const [x, from, match] of gaps) {
    for (let y = from; y < match[1]; y++) if (news[y]) offer(news[y]!, x + y - from, match[0] + y - match[1]);
    if (match[2])
      offers.push({
        match,
        worth: match[2] * (1 + 3 * PAIR_WORTH),
        previous: undefined,
        likeness: undefined,
      });
  }
  if (isEditedInPlace || !hasShift) return undefined;
  const links = offers.filter(
    ({ match, likeness }) => !likeness || !isTaken(olds[match[0]]!, news[match[1]]!, likeness),
  );
  const end = gaps.at(-1)![2];
  return [...bestChain(links, end[0]), end];
}
