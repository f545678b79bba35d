// Diffs two strings into changes of whole words, which is what a reader of the patch, and a merge, can make sense of.
import type { Operation, TextEdit } from '../patch/types.js';
import { editsOf, type TextChange } from '../text/changes.js';
import { alignHastily } from './align.js';
import { diffPrimitive } from './steps.js';
import { findRegions, type Region } from './text-anchors.js';

/** How many units on each side of a change must be as they were for the patch to fit. */
const CONTEXT = 12;

/** A longer run of letters is no word, but a hash or encoded data, and a change in it stays as small as it is. */
const LONGEST_WORD = 24;

/** Letters and digits of the scripts that put spaces between words. In the others, each character is a word. */
const LETTER = /[\w\u00c0-\u0dff\u1e00-\u1fff]/;
const WORDS = /[\w\u00c0-\u0dff\u1e00-\u1fff]+ ?|[^]/gu;

/** The edits that turn one string into another. None of them starts or ends inside a surrogate pair. */
export function diffText(a: string, b: string): TextEdit[] {
  const changes = widen(a, b, findRegions(a, b))
    .flatMap((region) => diffWords(a, b, region))
    .map(([start, end, bStart, bEnd]): TextChange => {
      const [from, to] = [Math.max(start - CONTEXT, 0), end + CONTEXT];
      return {
        at: start,
        old: a.slice(start, end),
        value: b.slice(bStart, bEnd),
        before: a.slice(from - +splitsPair(a, from), start),
        after: a.slice(end, to + +splitsPair(a, to)),
      };
    });
  return editsOf(changes, a.length);
}

/** The `DiffRoutine` for a primitive that is tagged `text`. */
export function diffTextField(a: unknown, b: unknown, ops: Operation[], at: string): void {
  if (typeof a === 'string' && typeof b === 'string')
    ops.push({ op: 'text', path: at, edits: diffText(a, b) });
  else diffPrimitive(a, b, ops, at);
}

function splitsPair(text: string, index: number): boolean {
  return text.codePointAt(index - 1)! > 0xffff;
}

function splitsWord(text: string, index: number): boolean {
  return LETTER.test(text.charAt(index - 1)) && LETTER.test(text.charAt(index));
}

/** Grows each region to whole words and characters, and joins those that then meet. */
function widen(a: string, b: string, regions: Region[]): Region[] {
  const widened: Region[] = [];
  regions.forEach(([x, xEnd, y, yEnd], index) => {
    const last = widened.at(-1);
    const back = distanceToEdge(a, b, x, y, -1, x - (last?.[1] ?? 0));
    const ahead = distanceToEdge(a, b, xEnd, yEnd, 1, (regions[index + 1]?.[0] ?? a.length) - xEnd);
    if (last?.[1] === x - back) [last[1], last[3]] = [xEnd + ahead, yEnd + ahead];
    else widened.push([x - back, xEnd + ahead, y - back, yEnd + ahead]);
  });
  return widened;
}

/** How far it is, through at most `room` units of common text, to a place that splits nothing in either string. */
function distanceToEdge(a: string, b: string, x: number, y: number, direction: number, room: number): number {
  if (splitsPair(a, x) || splitsPair(b, y)) return Math.min(room, 1);
  for (let distance = 0; distance <= LONGEST_WORD; distance++) {
    const shift = distance * direction;
    if (distance === room || !(splitsWord(a, x + shift) || splitsWord(b, y + shift))) return distance;
  }
  return 0;
}

/** The parts of a region that are left once the words that both strings have in it are taken out. */
function diffWords(a: string, b: string, region: Region): Region[] {
  let [x, , y] = region;
  const lengths = [region[1] - x, region[3] - y];
  // In a long cut or paste, the few words on the other side would be found by chance.
  if (Math.min(...lengths) < LONGEST_WORD && Math.max(...lengths) > 10 * LONGEST_WORD) return [region];
  const olds = a.slice(x, region[1]).match(WORDS) ?? [];
  const news = b.slice(y, region[3]).match(WORDS) ?? [];
  if (!olds.length || !news.length || olds.length + news.length < 3) return [region];

  const middle = { a: olds, b: news, start: 0, aEnd: olds.length, bEnd: news.length };
  const regions: Region[] = [];
  let [aWord, bWord] = [0, 0];
  for (const [aStart, bStart, length] of alignHastily(middle, () => false, 0)) {
    const [aFrom, bFrom] = [x, y];
    while (aWord < aStart) x += olds[aWord++].length;
    while (bWord < bStart) y += news[bWord++].length;
    const last = regions.at(-1);
    // A space or a comma between two changes is more noise than likeness.
    if (last && aFrom - last[1] < 2 && (x > aFrom || y > bFrom)) [last[1], last[3]] = [x, y];
    else if (x > aFrom || y > bFrom) regions.push([aFrom, x, bFrom, y]);
    for (; aWord < aStart + length; aWord++, bWord++) {
      x += olds[aWord].length;
      y += olds[aWord].length;
    }
  }
  return regions.map((part) => withoutLastSpace(a, b, part));
}

/** A word takes its space along, which halves the work of aligning. Where both sides end in one, it stays. */
function withoutLastSpace(a: string, b: string, [x, xEnd, y, yEnd]: Region): Region {
  const spare = +(x < xEnd && y < yEnd && a[xEnd - 1] === ' ' && b[yEnd - 1] === ' ');
  return [x, xEnd - spare, y, yEnd - spare];
}
