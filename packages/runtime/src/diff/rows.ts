// Pairs the rows of two arrays without keys: first the equal ones, then those that are most alike.
import type { Fields } from '../patch/types.js';
import { GRAPH } from '../values/depth.js';
import { isObject } from '../values/fields.js';
import type { EqualRoutine } from '../walks/same.js';
import { align, type Middle, type Run } from './align.js';
import type { Fate, Match, Rows } from './arrays.js';
import { indexRows } from './candidates.js';
import { bestChain, type Link } from './chain.js';
import { compareRows, createTraits, ID_NAME, isSameRow, readRow, type Row } from './likeness.js';

/** What tags inside the rows ask of their pairing. */
export interface Guard {
  /** A row without its ignored fields. */
  view(row: object): object;
  /** Whether one element may be edited into the other. */
  allows(a: unknown, b: unknown): boolean;
}

/** A row that shares this much more with another row belongs to that one, wherever it has gone. */
const BETTER_SHARE = 0.25;

/** What a pair is worth besides its share. It settles ties in favour of more pairs, and of pairs in place. */
const PAIR_WORTH = 0.01;

/** The pairing of rows that hold nothing readonly or ignored. */
export const plainRows: Rows = {
  match: (middle, equal, _schema, depth) => matchRows(middle, equal, depth),
  judge: (a, b, cost, _schema, depth) => judgeRows(a, b, cost, depth),
};

/** `Rows.judge`. */
export function judgeRows(
  a: unknown,
  b: unknown,
  cost: number,
  depth: number,
  guard?: Guard,
): Fate | undefined {
  if (guard && !guard.allows(a, b)) return undefined;
  if (cost < 2 || depth >= GRAPH || !isObject(a) || !isObject(b)) return 'edit';
  const [before, after] = guard ? [guard.view(a), guard.view(b)] : [a, b];
  if (isPlainlySame(before as Fields, after as Fields)) return 'edit';
  const traits = createTraits();
  const likeness = compareRows(readRow(before, 0, traits), readRow(after, 0, traits));
  return isSameRow(likeness, true) ? 'edit' : fateOfStrangers(guard);
}

/** A replacement would hand a row's ignored fields on to the next, so guarded rows are removed and added. */
function fateOfStrangers(guard: Guard | undefined): Fate | undefined {
  return guard ? undefined : 'replace';
}

/** Settles the usual case from the top level alone: no id has changed, and most strings and numbers are as they were. */
function isPlainlySame(a: Fields, b: Fields): boolean {
  if (Array.isArray(a) || ArrayBuffer.isView(a)) return false;
  let kept = 0;
  let changed = 0;
  for (const name of Object.keys(a)) {
    const value = a[name];
    if (typeof value !== 'string' && typeof value !== 'number') continue;
    if (value === b[name]) kept++;
    else if (ID_NAME.test(name)) return false;
    else changed++;
  }
  return kept > 0 && kept >= changed;
}

/** `Rows.match`. */
export function matchRows(middle: Middle, equal: EqualRoutine, depth: number, guard?: Guard): Match[] {
  const { a, b, start, aEnd, bEnd } = middle;
  // Traits find equal rows too, so the search for them can stop at a cost that is linear in their number.
  const runs = align(middle, equal, depth, isObject(a[start]));
  // In a graph nothing tells which objects are the same but where they stand.
  if (depth >= GRAPH) return fillGaps(start, runs, (x, y) => judgeRows(a[x], b[y], 1, depth, guard));
  if (!guard && hasLoneEdits(middle, runs)) return fillGaps(start, runs, () => 'edit');

  const { olds, news } = readGaps(middle, runs, guard);
  const chain = olds.size && news.size ? chooseMatches(middle, runs, olds, news, guard) : runs;
  return fillGaps(start, chain, (x, y, isInPlace) => {
    const [old, row] = [olds.get(x), news.get(y)];
    if (guard && !guard.allows(a[x], b[y])) return undefined;
    if (!isObject(a[x]) || !isObject(b[y]) || (old && row && worthOf(old, row, isInPlace))) return 'edit';
    return equal(a[x], b[y], depth) ? 'edit' : fateOfStrangers(guard);
  });
}

/** Calls `visit` for the stretch before each match, then `pass` for the match. */
function forEachGap(
  start: number,
  matches: Match[],
  visit: (x: number, y: number, aEnd: number, bEnd: number) => void,
  pass?: (match: Match) => void,
): void {
  let x = start;
  let y = start;
  for (const match of matches) {
    visit(x, y, match[0], match[1]);
    pass?.(match);
    x = match[0] + match[2];
    y = match[1] + match[2];
  }
}

/** Whether every change is to one element in its place, which is plainly still the same row. */
function hasLoneEdits({ a, b, start }: Middle, runs: Run[]): boolean {
  let isSo = true;
  forEachGap(start, runs, (x, y, aEnd, bEnd) => {
    if (!isSo || (x === aEnd && y === bEnd)) return;
    const [before, after] = [a[x], b[y]];
    const isLone = aEnd - x === 1 && bEnd - y === 1;
    isSo = isLone && (!isObject(before) || !isObject(after) || isPlainlySame(before, after));
  });
  return isSo;
}

/** The objects that are in no run, by index. */
function readGaps(
  { a, b, start }: Middle,
  runs: Run[],
  guard?: Guard,
): Record<'olds' | 'news', Map<number, Row>> {
  const traits = createTraits();
  const olds = new Map<number, Row>();
  const news = new Map<number, Row>();
  const read = (rows: Map<number, Row>, elements: unknown[], from: number, to: number): void => {
    for (let index = from; index < to; index++) {
      const element = elements[index];
      if (isObject(element) && !ArrayBuffer.isView(element))
        rows.set(index, readRow(guard ? guard.view(element) : element, index, traits));
    }
  };
  forEachGap(start, runs, (x, y, aEnd, bEnd) => {
    read(olds, a, x, aEnd);
    read(news, b, y, bEnd);
  });
  return { olds, news };
}

/** What it is worth to edit one row into another: nothing, if they aren't the same row. */
function worthOf(old: Row, row: Row, isInPlace: boolean): number {
  const likeness = compareRows(old, row);
  const { share, changed } = likeness;
  const isTaken = changed > 1 && Math.max(old.best, row.best) > share + BETTER_SHARE;
  return !isTaken && isSameRow(likeness, isInPlace) ? share + (isInPlace ? 2 : 1) * PAIR_WORTH : 0;
}

/** The runs and the pairs of like rows that together keep the most. A short run may give way to many pairs. */
function chooseMatches(
  { a, b, start, aEnd, bEnd }: Middle,
  runs: Run[],
  olds: Map<number, Row>,
  news: Map<number, Row>,
  guard?: Guard,
): Match[] {
  const search = indexRows([...olds.values()]);
  // What a pair is worth depends on the best that each of its rows can have, so the offers are priced last.
  const offers: (() => Link[])[] = [];
  let follows = start - 1;
  let isEditedInPlace = true;

  function offerRow(row: Row, fromStart: number, fromEnd: number): void {
    const facing = fromStart === fromEnd ? olds.get(fromStart) : undefined;
    const nearby = [fromStart, fromEnd, follows + 1].flatMap((x) => olds.get(x) ?? []);
    const candidates = [...new Set([...nearby, ...search(row)])].filter(
      (old) => !guard || guard.allows(a[old.index], b[row.index]),
    );
    let isFaced = false;
    for (const old of candidates) {
      const { share, changed, haveOtherIds } = compareRows(old, row);
      if (old === facing) isFaced = changed < 2 && !haveOtherIds;
      if (share > row.best) [row.best, follows] = [share, old.index];
      old.best = Math.max(old.best, share);
    }
    isEditedInPlace &&= isFaced;
    offers.push(() =>
      candidates
        .map((old): Link => ({
          match: [old.index, row.index, 1, 'edit'],
          worth: worthOf(old, row, old === facing),
        }))
        .filter(({ worth }) => worth),
    );
  }

  forEachGap(
    start,
    runs,
    (x, from, xEnd, to) => {
      for (let y = from; y < to; y++) if (news.has(y)) offerRow(news.get(y)!, x + y - from, xEnd + y - to);
    },
    (match) => match[2] && offers.push(() => [{ match, worth: match[2] * (1 + 3 * PAIR_WORTH) }]),
  );
  if (isEditedInPlace) return runs;
  const links = offers.map((price) => price());
  return [...bestChain(links, aEnd), [aEnd, bEnd, 0]];
}

/** Adds to some matches the elements that face each other between them, as far as `fateOf` pairs those. */
function fillGaps(
  start: number,
  matches: Match[],
  fateOf: (x: number, y: number, isInPlace: boolean) => Fate | undefined,
): Match[] {
  const filled: Match[] = [];
  forEachGap(
    start,
    matches,
    (x, y, aEnd, bEnd) => {
      for (; x < aEnd && y < bEnd; x++, y++) {
        const fate = fateOf(x, y, aEnd - x === bEnd - y);
        if (fate) filled.push([x, y, 1, fate]);
      }
    },
    (match) => filled.push(match),
  );
  return filled;
}
