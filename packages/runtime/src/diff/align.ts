import type { EqualRoutine } from '../walks/same.js';

/** The most edits that one round of the search considers. Its memory is the square of this. */
const ROUND_EDITS = 1024;

/** Past this many edits, a round settles for a long run of matches, which keeps scattered edits linear. */
const PATIENT_EDITS = 64;
const LONG_RUN = 20;

/** Past this many edits, a hasty round settles for a way on which about half of the elements match. */
const HASTY_EDITS = 24;

/** Whether a round ends at a run of some length, having passed so many elements of both arrays. */
type Settling = (edits: number, run: number, passed: number) => boolean;

const onLongRun: Settling = (edits, run) => edits > PATIENT_EDITS && run >= LONG_RUN;

const onFairWay: Settling = (edits, run, passed) =>
  (edits > HASTY_EDITS && run > 0 && passed > 1.8 * edits) || onLongRun(edits, run, passed);

/** Elements that are equal in both arrays: where they start in each, and how many they are. */
export type Run = [aStart: number, bStart: number, length: number];

/** Two arrays, and the stretch of each that lies between the start and the end that they have in common. */
export interface Middle {
  a: unknown[];
  b: unknown[];
  start: number;
  aEnd: number;
  bEnd: number;
}

/**
 * Finds the runs that two arrays have in common in their middle, by Myers' greedy search.
 * The search goes in rounds, and stops at a number of comparisons that is linear in the length.
 * The last run is empty, and stands at the ends.
 */
export function align(
  { a, b, start, aEnd, bEnd }: Middle,
  equal: EqualRoutine,
  depth: number,
  roundEdits = ROUND_EDITS,
  settles: Settling = onLongRun,
): Run[] {
  const runs: Run[] = [];
  let budget = roundEdits ** 2 + 12 * (aEnd + bEnd);
  let aStart = start;
  let bStart = start;

  while (aStart < aEnd && bStart < bEnd && budget > 0) {
    // rows[edits][removals] is the furthest index in `a` that so many edits, and so many of them removals, reach.
    const rows: number[][] = [];
    const indexInB = (x: number, edits: number, removals: number): number =>
      x - aStart + bStart + edits - 2 * removals;
    let best = [0, 0, -1];

    for (let edits = 0, isDone = false; !isDone && edits <= roundEdits; edits++) {
      const row: number[] = (rows[edits] = []);
      for (let removals = 0; !isDone && removals <= edits; removals++) {
        const from = edits ? furthest(rows[edits - 1], removals) : aStart;
        let x = from;
        let y = indexInB(x, edits, removals);
        const isInside = x >= 0 && x <= aEnd && y <= bEnd;
        while (isInside && x < aEnd && y < bEnd && (a[x] === b[y] || equal(a[x], b[y], depth))) {
          x++;
          y++;
        }
        row.push(isInside ? x : -Infinity);
        budget -= x > from ? x - from : 1;
        if (!isInside || x + y <= best[2]) continue;
        best = [edits, removals, x + y];
        isDone = (x === aEnd && y === bEnd) || settles(edits, x - from, x - aStart + y - bStart);
      }
    }

    const found: Run[] = [];
    const [lastEdits, lastRemovals, reached] = best;
    for (let edits = lastEdits, removals = lastRemovals; edits >= 0; edits--) {
      const from = edits ? furthest(rows[edits - 1], removals) : aStart;
      const length = rows[edits][removals] - from;
      if (length) found.push([from, indexInB(from, edits, removals), length]);
      if (edits && from !== rows[edits - 1][removals]) removals--;
    }
    if (!found.length) break;
    runs.push(...found.reverse());
    aStart = rows[lastEdits][lastRemovals];
    bStart = reached - aStart;
  }
  runs.push([aEnd, bEnd, 0]);
  for (let run = runs.length - 1; run--;) lineUp(runs[run], runs[run + 1], a, b, equal, depth);
  return runs;
}

/** `align` at a cost that is linear for short arrays too. It misses the longest common subsequence sooner. */
export function alignHastily(middle: Middle, equal: EqualRoutine, depth: number): Run[] {
  const roundEdits = HASTY_EDITS + 2 * Math.sqrt(middle.aEnd + middle.bEnd - 2 * middle.start);
  return align(middle, equal, depth, Math.min(roundEdits, ROUND_EDITS), onFairWay);
}

/**
 * Shifts a run into line with the next, if it matches there too. Among repeated elements the search takes the first
 * match, which would turn an edit in place into an insertion and a later removal.
 */
function lineUp(run: Run, next: Run, a: unknown[], b: unknown[], equal: EqualRoutine, depth: number): void {
  const shift = next[0] - run[0] - (next[1] - run[1]);
  const x = run[0] + Math.max(shift, 0);
  const y = run[1] - Math.min(shift, 0);
  for (let offset = 0; shift && offset < run[2]; offset++)
    if (a[x + offset] !== b[y + offset] && !equal(a[x + offset], b[y + offset], depth)) return;
  run[0] = x;
  run[1] = y;
}

/** Where in `a` one more edit leads: an insertion stays at the index, and a removal passes an element. */
function furthest(previous: number[], removals: number): number {
  const inserted = removals < previous.length ? previous[removals] : -Infinity;
  return removals ? Math.max(inserted, previous[removals - 1] + 1) : inserted;
}
