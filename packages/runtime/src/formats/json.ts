import { DeepError } from '../errors.js';
import { decodeText, type TextOrBytes } from './text.js';

/** `JSON.parse` for text or bytes, which throws `INVALID_JSON` where it would have rounded a number. */
export function readJSON(input: TextOrBytes): unknown {
  const text = decodeText(input);
  try {
    const value: unknown = JSON.parse(text);
    checkNumbers(text);
    return value;
  } catch (cause) {
    throw new DeepError('INVALID_JSON', (cause as Error).message, { cause });
  }
}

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
  // Some writers print the shortest digits that identify a double, others a fixed number of them.
  return (
    !digits ||
    (number > 0 &&
      [`${number}`, number.toPrecision(Math.min(digits.length, 100))].some(
        (printed) =>
          significantDigits(printed) === digits && (printed === `${number}` || /[.e]/i.test(literal)),
      ))
  );
}

function significantDigits(literal: string): string {
  return /[1-9](\d*[1-9])?/.exec(literal.replace(/\.|e.*/gi, ''))?.[0] ?? '';
}
