import type { Edit, Span } from '../contract/compilation.js';

/** A stretch of the source that an edit replaces, and the span that stays after it, which is empty at the end. */
export interface Gap extends Span {
  text: string;
  kept: Span;
}

/** The gaps between the spans that an edit keeps. */
export function gapsOf({ start, end, parts }: Edit): Gap[] {
  const gaps: Gap[] = [];
  let text = '';
  for (const part of [...parts, { start: end, end }]) {
    if (typeof part === 'string') text += part;
    else {
      gaps.push({ start: gaps.at(-1)?.kept.end ?? start, end: part.start, text, kept: part });
      text = '';
    }
  }
  return gaps;
}
