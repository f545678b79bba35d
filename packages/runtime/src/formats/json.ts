import { DeepError } from '../errors/deep-error.js';
import { escapeInvisible } from '../errors/escape.js';
import { tagOf } from '../values/tag.js';
import { decodeText, isBytes, type TextOrBytes } from './text.js';

/** `JSON.parse` for text or bytes, which throws `INVALID_JSON` where it would have rounded a number. */
export function readJSON(input: TextOrBytes): unknown {
  const text = decodeText(input);
  try {
    const value: unknown = JSON.parse(text);
    checkNumbers(text);
    return value;
  } catch (cause) {
    // The engine's message quotes the text as it is.
    throw new DeepError('INVALID_JSON', escapeInvisible((cause as Error).message), { cause });
  }
}

/** Reads text or bytes as JSON, and takes anything else to be parsed already. */
export function readIfText(input: unknown): unknown {
  return typeof input === 'string' || isBytes(input) ? readJSON(input) : input;
}

/** A copy of a value as JSON data, with `toJSON` honoured. Throws `UNSUPPORTED_VALUE` at what JSON would lose. */
export function toJSONData(value: unknown, place: string): unknown {
  function refuseLosses(this: Record<string, unknown>, name: string, child: unknown): unknown {
    const tag = tagOf(child);
    const isAbsent = child === undefined && name !== '' && !Array.isArray(this);
    // An invalid Date turns itself into null.
    const isNull = child === null && this[name] === null;
    if (isAbsent || isNull || Number.isFinite(child) || /^(Object|Array|String|Boolean)$/.test(tag))
      return child;
    throw Error(`JSON can't hold this ${tagOf(this[name])}: use stringifyPatch`);
  }

  try {
    return JSON.parse(JSON.stringify(value, refuseLosses));
  } catch (cause) {
    throw new DeepError('UNSUPPORTED_VALUE', `${place}: ${(cause as Error).message}`, { cause });
  }
}

/** Scans valid JSON for escapes, quotes and numbers, which is enough to tell the numbers outside strings. */
function checkNumbers(text: string): void {
  let inString = false;
  for (const { 0: token, index } of text.matchAll(/\\.|"|\d[\d.e+-]*/gi)) {
    if (token === '"') inString = !inString;
    else if (!inString && !fitsNumber(token)) {
      throw Error(
        `the number ${token.slice(0, 40)} at position ${index} would be rounded: write it as a string`,
      );
    }
  }
}

/** Whether a number in decimal, without its sign, is still the same once JavaScript has read it. */
export function fitsNumber(literal: string): boolean {
  if (literal.length < 16 && !/e/i.test(literal)) return true;
  const number = +literal;
  const digits = significantDigits(literal);
  if (!digits || digits === significantDigits(`${number}`)) return true;
  // JavaScript prints the fewest digits that identify a double. Other writers print more, as in 0.10000000000000001.
  const isFraction = /[.e]/i.test(literal);
  return isFraction && digits === significantDigits(number.toPrecision(Math.min(digits.length, 100)));
}

function significantDigits(literal: string): string {
  return /[1-9](\d*[1-9])?/.exec(literal.replace(/\.|e.*/gi, ''))?.[0] ?? '';
}
