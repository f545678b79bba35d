// Finds where two long strings differ. The engine's own comparison and search do the scanning, so the cost in
// JavaScript goes by the changes and not by the length.

/** Where two strings differ: the start and the end in the first, then in the second. */
export type Region = [aStart: number, aEnd: number, bStart: number, bEnd: number];

/** So many units in common are taken for no coincidence. */
const ANCHOR = 24;

/** A place in the first string, and one in the second that has the same text. */
type Anchor = [x: number, y: number];

/** The wider the window, the likelier a phrase is to recur in it, and the longer a sure anchor must be: up to this. */
const LONG_RUN = 96;

/** How many times as wide the window may grow once it holds a doubtful anchor. */
const PATIENCE = 64;

/** How many places in a window are tried as an anchor. */
const TRIES = 8;

/** The regions in which two strings differ, in order. Between them the strings are equal. */
export function findRegions(a: string, b: string): Region[] {
  const regions: Region[] = [];
  const shortest = Math.min(a.length, b.length);
  let x = commonAfter(a, b, 0, 0, shortest);
  let y = x;
  const suffix = commonBefore(a, b, a.length, b.length, shortest - x);
  const aEnd = a.length - suffix;
  const bEnd = b.length - suffix;

  while (x < aEnd || y < bEnd) {
    const [aNext, bNext] = findAnchor(a, b, [x, aEnd, y, bEnd]) ?? [aEnd, bEnd];
    const back = commonBefore(a, b, aNext, bNext, Math.min(aNext - x, bNext - y));
    regions.push([x, aNext - back, y, bNext - back]);
    const ahead = commonAfter(a, b, aNext, bNext, Math.min(aEnd - aNext, bEnd - bNext));
    x = aNext + ahead;
    y = bNext + ahead;
  }
  return regions;
}

/**
 * A place near the start of a region from which both strings go on alike. The window doubles until it holds a sure one.
 * A doubtful one is kept in reserve for a while: inside a long cut or paste it would put the strings out of step.
 */
function findAnchor(a: string, b: string, region: Region): Anchor | undefined {
  const [x, aEnd, y, bEnd] = region;
  let reserve: Anchor | undefined;
  let limit = Infinity;
  for (let reach = 2 * ANCHOR; reach <= limit && x + ANCHOR <= aEnd && y + ANCHOR <= bEnd; reach *= 2) {
    const window = b.slice(y, Math.min(y + 2 * reach + ANCHOR, bEnd));
    const span = Math.min(reach, aEnd - x - ANCHOR);
    const anchors = anchorsIn(a.slice(x, x + span + ANCHOR), window);
    const sure = anchors.find(
      ([offset, found, isAlone]) =>
        isAlone && runsOn(a, b, x + offset, y + found, Math.min(reach / 4, LONG_RUN)),
    );
    if (sure) return [x + sure[0], y + sure[1]];
    if (!reserve && anchors.length)
      [reserve, limit] = [[x + anchors[0][0], y + anchors[0][1]], reach * PATIENCE];
    if (span < reach && y + window.length === bEnd) break;
  }
  return reserve;
}

/** Where parts of `text` stand in `window`, and whether only there. The least shifted come first: lines may be alike. */
function anchorsIn(text: string, window: string): [offset: number, found: number, isAlone: boolean][] {
  const anchors: [number, number, boolean][] = [];
  for (let attempt = 1; attempt <= TRIES; attempt++) {
    const offset = Math.ceil(((text.length - ANCHOR) * attempt) / TRIES);
    const part = text.slice(offset, offset + ANCHOR);
    const found = nearest(window, part, offset);
    if (found < 0) continue;
    const isAlone = window.indexOf(part, window.indexOf(part) + 1) < 0;
    if (isAlone && text.length <= 3 * ANCHOR && Math.abs(found - offset) < ANCHOR / 2)
      return [[offset, found, true]];
    anchors.push([offset, found, isAlone]);
  }
  return anchors.sort(([x1, y1], [x2, y2]) => Math.abs(x1 - y1) - Math.abs(x2 - y2));
}

/** Whether the strings have `length` units in common around an anchor. */
function runsOn(a: string, b: string, x: number, y: number, length: number): boolean {
  if (length <= ANCHOR) return true;
  const ahead = commonAfter(a, b, x, y, Math.min(length, a.length - x));
  return ahead + commonBefore(a, b, x, y, Math.min(length, x, y)) >= length;
}

/** The place of `part` that is nearest to `index`. In text that repeats, any other would put the strings out of step. */
function nearest(text: string, part: string, index: number): number {
  const first = text.indexOf(part);
  if (first < 0 || first >= index) return first;
  const before = text.lastIndexOf(part, index);
  const after = text.indexOf(part, index);
  return after >= 0 && after - index < index - before ? after : before;
}

function commonAfter(a: string, b: string, x: number, y: number, limit: number): number {
  return longest(limit, (from, to) => a.slice(x + from, x + to) === b.slice(y + from, y + to));
}

function commonBefore(a: string, b: string, x: number, y: number, limit: number): number {
  return longest(limit, (from, to) => a.slice(x - to, x - from) === b.slice(y - to, y - from));
}

/** The greatest length up to `limit` over which two strings agree, by steps that grow and then shrink. */
function longest(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  let step = 1;
  for (; length + step <= limit && agree(length, length + step); step *= 2) length += step;
  while ((step >>= 1)) if (length + step <= limit && agree(length, length + step)) length += step;
  return length;
}
