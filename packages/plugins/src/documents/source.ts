import { DeepError } from '../../../runtime/src/index.js';

/** A file's text, and its name for messages. */
export interface Source {
  name: string;
  text: string;
}

/** An error that names the file, and the line and column of `offset`. */
export function errorAt(
  { name, text }: Source,
  offset: number,
  message: string,
  code = 'INVALID_JSON',
): DeepError {
  const line = (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0) + 1;
  return new DeepError(code, `${name}:${line}:${offset - lineStart(text, offset) + 1}: ${message}`);
}

/** Where the line that holds `offset` starts. */
export function lineStart(text: string, offset: number): number {
  while (offset > 0 && text[offset - 1] !== '\n' && text[offset - 1] !== '\r') offset--;
  return offset;
}

/** Where the line that holds `offset` ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  while (offset < text.length && text[offset] !== '\n' && text[offset] !== '\r') offset++;
  return offset;
}

/** The line break that a text uses. */
export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** Gives the lines after the first the indentation `to` in place of `from`. Empty lines stay empty. */
export function reindent(text: string, from: string, to: string): string {
  if (from === to) return text;
  return text.replace(/(?<=[\r\n])(?=[^\r\n])[ \t]*/g, (indent) => to + indent.slice(from.length));
}
