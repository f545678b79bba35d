import type { Edit } from '../contract/compilation.js';

/** The same edit, with the line breaks that it would remove put back, so that no line of the file moves. */
export function keepingLines({ start, end, parts }: Edit, source: string): Edit {
  const kept: Edit['parts'] = [];
  let from = start;
  let pending = '';
  for (const part of [...parts, { start: end, end }]) {
    if (typeof part === 'string') {
      pending += part;
      continue;
    }
    const lost = countLines(source.slice(from, part.start)) - countLines(pending);
    kept.push(withBreaks(pending, '\n'.repeat(Math.max(lost, 0)), source.slice(part.start)), part);
    from = part.end;
    pending = '';
  }
  return { start, end, parts: kept.slice(0, -1) };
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
