// Pairs the rows of two arrays without keys: first the equal ones, then those that are most alike.
import type { Fields } from '../patch/types.js';
import { GRAPH } from '../values/depth.js';
import { isObject } from '../values/fields.js';
import type { EqualRoutine } from '../walks/same.js';
import { align, alignHastily, type Middle } from './align.js';
import type { Fate, Match, Rows } from './rows.js';
import { fillGaps, type Gap, gapsOf } from './gaps.js';
import { keepsAllButOne, keepsMost } from './glance.js';
import { isTaken, matchLikeRows, type RowsAt } from './like-rows.js';
import { compareRows, isSameRow, readRow } from './likeness.js';

/** What tags inside the rows ask of their pairing. */
export interface Guard {
  /** A row without its ignored fields. */
  view(row: object): object;
  /** Whether one element may be edited into the other. */
  allows(a: unknown, b: unknown): boolean;
}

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
  if (cost < 2 || depth >= GRAPH || !isRow(a) || !isRow(b)) return 'edit';
  const before = guard ? (guard.view(a) as Fields) : a;
  const after = guard ? (guard.view(b) as Fields) : b;
  const isSame =
    keepsMost(before, after) || isSameRow(compareRows(readRow(before, 0), readRow(after, 0)), true);
  return isSame ? 'edit' : fateOfStrangers(guard);
}

function isRow(element: unknown): element is Fields {
  return isObject(element) && !ArrayBuffer.isView(element);
}

/** A replacement would hand a row's ignored fields on to the next, so guarded rows are removed and added. */
function fateOfStrangers(guard: Guard | undefined): Fate | undefined {
  return guard ? undefined : 'replace';
}

/** `Rows.match`. */
export function matchRows(middle: Middle, equal: EqualRoutine, depth: number, guard?: Guard): Match[] {
  const { a, b, start } = middle;
  // Traits find equal rows too, so the search for those can be hasty.
  const gaps = gapsOf(start, (isObject(a[start]) ? alignHastily : align)(middle, equal, depth));
  // In a graph nothing tells which objects are the same but where they stand.
  if (depth >= GRAPH) return fillGaps(gaps, (x, y) => judgeRows(a[x], b[y], 1, depth, guard));
  if (!guard && isPlainAtAGlance(middle, gaps)) return fillGaps(gaps, () => 'edit');

  const olds = readGaps(a, gaps, 0, guard);
  const news = readGaps(b, gaps, 1, guard);
  const chain = matchLikeRows(gaps, olds, news, guard && ((x, y) => guard.allows(a[x], b[y])));
  return fillGaps(chain ? gapsOf(start, chain) : gaps, (x, y, isInPlace) => {
    if (guard && !guard.allows(a[x], b[y])) return undefined;
    if (!isRow(a[x]) || !isRow(b[y])) return 'edit';
    const old = olds[x];
    const row = news[y];
    const likeness = old && row && compareRows(old, row);
    const isSame = likeness && isSameRow(likeness, isInPlace) && !isTaken(old, row, likeness);
    return isSame || equal(a[x], b[y], depth) ? 'edit' : fateOfStrangers(guard);
  });
}

/** Whether no rows need pairing but those that face each other, and are plainly the same. */
function isPlainAtAGlance({ a, b }: Middle, gaps: Gap[]): boolean {
  let hasRemoval = false;
  let hasAddition = false;
  for (const gap of gaps) {
    const removed = gap[2][0] - gap[0];
    const added = gap[2][1] - gap[1];
    for (let offset = 0; offset < removed || offset < added; offset++) {
      const before = offset < removed && a[gap[0] + offset];
      const after = offset < added && b[gap[1] + offset];
      if (!isRow(before) && !isRow(after)) continue;
      if (removed !== added) {
        hasRemoval ||= removed > 0;
        hasAddition ||= added > 0;
        if (hasRemoval && hasAddition) return false;
      } else if (isRow(before) && isRow(after)) {
        if (!(removed === 1 && keepsMost(before, after)) && !keepsAllButOne(before, after)) return false;
      }
    }
  }
  return true;
}

/** The rows of the old array, on side 0, or of the new one, that lie in the gaps. */
function readGaps(elements: unknown[], gaps: Gap[], side: 0 | 1, guard?: Guard): RowsAt {
  const rows: RowsAt = new Array(elements.length);
  for (const gap of gaps) {
    for (let index = gap[side]; index < gap[2][side]; index++) {
      const element = elements[index];
      if (isRow(element)) rows[index] = readRow(guard ? guard.view(element) : element, index);
    }
  }
  return rows;
}
