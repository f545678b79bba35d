import type { TextEdit } from '../patch/types.js';
import { pushEdit, spanOf } from './changes.js';

/**
 * The edits with the effect of several lists in turn, or `undefined` if one doesn't fit what the one before it leaves.
 * Halving the lists keeps the work near-linear.
 */
export function composeEdits(lists: readonly (readonly TextEdit[])[]): TextEdit[] | undefined {
  if (lists.length === 1) return [...lists[0]];
  const half = lists.length >> 1;
  const [first, second] = [composeEdits(lists.slice(0, half)), composeEdits(lists.slice(half))];
  return first && second && composeTwo(first, second);
}

/** A stretch of the string between the two lists: its length, or its text if that is known. */
type Stretch = number | string;

/** What a list does with one stretch of that string, or a text that is only on the list's other side. */
interface Piece {
  stretch: Stretch;
  /** Set if the stretch is only in the string between: the first list brought it, or the second takes it away. */
  isPassing?: boolean;
  outer?: string;
}

/** The pieces of a list, last first. `between` is the side of a change that is in the string between the two lists. */
function piecesOf(edits: TextEdit[], between: 0 | 1): Piece[] {
  return edits
    .flatMap((edit): Piece[] =>
      typeof edit === 'object'
        ? [
            { stretch: 0, outer: edit[1 - between] },
            { stretch: edit[between], isPassing: true },
          ]
        : [{ stretch: edit }],
    )
    .filter(({ stretch, outer }) => stretch || outer)
    .reverse();
}

/** Takes the first `length` units off the next piece. */
function take(pieces: Piece[], length: number): Piece {
  const piece = pieces.pop()!;
  const { stretch } = piece;
  if (spanOf(stretch) === length) return piece;
  const isKnown = typeof stretch === 'string';
  pieces.push({ ...piece, stretch: isKnown ? stretch.slice(length) : stretch - length });
  return { ...piece, stretch: isKnown ? stretch.slice(0, length) : length };
}

function composeTwo(first: TextEdit[], second: TextEdit[]): TextEdit[] | undefined {
  const [earlier, later] = [piecesOf(first, 1), piecesOf(second, 0)];
  const edits: TextEdit[] = [];
  while (earlier.length || later.length) {
    const [made, met] = [earlier.at(-1), later.at(-1)];
    if (made?.outer) pushEdit(edits, [earlier.pop()!.outer!, '']);
    else if (met?.outer) pushEdit(edits, ['', later.pop()!.outer!]);
    else if (!made || !met) return undefined;
    else {
      const length = Math.min(spanOf(made.stretch), spanOf(met.stretch));
      const texts = [take(earlier, length), take(later, length)].flatMap(({ stretch }) =>
        typeof stretch === 'string' ? stretch : [],
      );
      if (texts.length > 1 && texts[0] !== texts[1]) return undefined;
      pushEdit(
        edits,
        texts.length ? [made.isPassing ? '' : texts[0], met.isPassing ? '' : texts[0]] : length,
      );
    }
  }
  return edits;
}
