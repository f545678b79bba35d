import type { Edit } from '../contract/compilation.js';
import { gapsOf } from './gaps.js';

/** The same edit, with the line breaks that it would remove put back, so that no line of the file moves. */
export function keepingLines(edit: Edit, source: string): Edit {
  const parts = gapsOf(edit).flatMap(({ start, end, text, kept }) => {
    const lost = countLines(source.slice(start, end)) - countLines(text);
    return [withBreaks(text, '\n'.repeat(Math.max(lost, 0)), source.slice(end)), kept];
  });
  return { ...edit, parts: parts.slice(0, -1) };
}

function countLines(text: string): number {
  return text.split('\n').length;
}

/** A line break is safe inside parentheses, and after an expression unless a type operator follows. */
function withBreaks(text: string, breaks: string, rest: string): string {
  if (text.startsWith(')')) return breaks + text;
  if (text.endsWith('()')) return `${text.slice(0, -1)}${breaks})`;
  return /[(,] ?$/.test(text) || !/^\s*(as\b|satisfies\b|!)/.test(rest) ? text + breaks : text;
}
