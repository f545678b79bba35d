import type { Type } from 'typescript/sync';
import { ts } from '../../typescript/api.js';

/** The names that a numeric index signature covers: numbers as JavaScript prints them. */
export const NUMERIC_NAME = String.raw`^(?:-?(?:(?:0|[1-9]\d*)(?:\.\d*[1-9])?(?:e[+-]\d+)?|Infinity)|NaN)$`;

const NUMBER = String.raw`(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)|0[xXoObB][\da-fA-F]+|NaN)`;
const BIGINT = String.raw`-?(?:\d+|0[xXoObB][\da-fA-F]+)`;

/** The source of a regular expression that matches a text. */
export function escapeText(text: string): string {
  return text
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * An anchored pattern that accepts every string of a template literal type, in linear time.
 *
 * The `${string}` placeholders cut the template into pieces. Each piece in the middle takes its first
 * occurrence and is never tried again. A number whose end or start can't be told counts as a `${string}`.
 */
export function templatePattern(texts: readonly string[], placeholders: readonly Type[]): string {
  const pieces = [escapeText(texts[0])];
  placeholders.forEach((placeholder, index) => {
    const [before, after] = [texts[index], texts[index + 1]];
    const hasStart = index === 0 || /\D/.test(before);
    const hasEnd = /\D/.test(after) || index === placeholders.length - 1;
    const numeral = hasStart && hasEnd ? numeralOf(placeholder) : undefined;
    if (numeral) pieces[pieces.length - 1] += numeral + escapeText(after);
    else pieces.push(escapeText(after));
  });
  if (pieces.length === 1) return `^${pieces[0]}$`;
  // A lookahead and a reference to what it matched make a group that doesn't backtrack.
  const middle = pieces.slice(1, -1).map((piece, index) => `(?=([^]*?${piece}))(?:\\${index + 1})`);
  return `^${pieces[0]}${middle.join('')}[^]*${pieces.at(-1)}$`;
}

function numeralOf({ flags }: Type): string | undefined {
  if (flags & ts.TypeFlags.NumberLike) return NUMBER;
  return flags & ts.TypeFlags.BigIntLike ? BIGINT : undefined;
}
