import { DeepError } from '../errors/deep-error.js';
import { escapeInvisible } from '../errors/escape.js';
import { isPlain } from '../values/fields.js';
import { classNameOf, tagOf } from '../values/tag.js';
import { decodeText, isBytes, type TextOrBytes } from './text.js';

/** The members that say what an operation does. Readers that kept different ones of two would disagree on it. */
const MEMBERS = ['op', 'path', 'from', 'value'];

const NUMBER = /[\d.e+-]+/iy;

/**
 * `JSON.parse` for text or bytes, which throws `INVALID_JSON` where it would have rounded a number.
 * `depthOf` says how many objects and arrays deep the operations of the data lie, itself and they included.
 */
export function readJSON(input: TextOrBytes, depthOf?: (data: unknown) => number): unknown {
  const text = decodeText(input);
  try {
    const value: unknown = JSON.parse(text);
    checkLosses(text, depthOf?.(value));
    return value;
  } catch (cause) {
    if (cause instanceof DeepError) throw cause;
    // The engine's message quotes the text as it is.
    throw new DeepError('INVALID_JSON', escapeInvisible((cause as Error).message), { cause });
  }
}

/** Reads text or bytes as JSON, and takes anything else to be parsed already. */
export function readIfText(input: unknown, depthOf?: (data: unknown) => number): unknown {
  return typeof input === 'string' || isBytes(input) ? readJSON(input, depthOf) : input;
}

/** A copy of a value as JSON data, with `toJSON` honoured. Throws `UNSUPPORTED_VALUE` at what JSON would lose. */
export function toJSONData(value: unknown, place: string): unknown {
  function refuseLosses(this: Record<string, unknown>, name: string, child: unknown): unknown {
    const tag = tagOf(child);
    if (tag === 'Object' && isAllPrivate(child as object)) {
      const name = classNameOf(child as object);
      const call = `register(${name}, { encode, decode })`;
      throw Error(
        `JSON can't hold the private state of this ${name}: give it a toJSON, or call ${call} and use stringifyPatch`,
      );
    }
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

/** Whether an instance keeps all its state in private fields, so that JSON would show it as `{}`. */
function isAllPrivate(object: object): boolean {
  return !isPlain(object) && !Object.keys(object).length && /\.#/.test(`${object.constructor}`);
}

/** Scans valid JSON for what `JSON.parse` loses in silence: digits, and the first of two members of one name. */
function checkLosses(text: string, operationDepth?: number): void {
  let depth = 0;
  let index = -1;
  let seen: string[] = [];
  let start = 0;
  let end = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = end = endOfString(text, (start = at));
    else if (char === '}' || char === ']') depth--;
    else if (char === '{' || char === '[') {
      if (++depth === operationDepth) [index, seen] = [index + 1, []];
      else if (depth + 1 === operationDepth) index = -1;
    } else if (char === ':' && depth === operationDepth) {
      const spelt = text.slice(start + 1, end);
      const name: string = spelt.includes('\\') ? JSON.parse(`"${spelt}"`) : spelt;
      if (seen.includes(name))
        throw new DeepError('INVALID_PATCH', `operation ${index}: "${name}" is there twice`);
      if (MEMBERS.includes(name)) seen.push(name);
    } else if (char >= '0' && char <= '9') at = checkNumber(text, at) - 1;
  }
}

function endOfString(text: string, start: number): number {
  for (let end = start; ;) {
    end = text.indexOf('"', end + 1);
    let before = end - 1;
    while (text[before] === '\\') before--;
    if ((end - before) % 2) return end;
  }
}

/** Gives the end of the number at `start`. */
function checkNumber(text: string, start: number): number {
  NUMBER.lastIndex = start;
  const [literal] = NUMBER.exec(text)!;
  if (fitsNumber(literal)) return start + literal.length;
  throw Error(
    `the number ${literal.slice(0, 40)} at position ${start} would be rounded: write it as a string`,
  );
}

/** Whether a number in decimal, without its sign, is still the same once JavaScript has read it. */
export function fitsNumber(literal: string): boolean {
  if (literal.length < 16 && !/e/i.test(literal)) return true;
  const number = +literal;
  const digits = significantDigits(literal);
  if (!digits || digits === significantDigits(`${number}`)) return true;
  // JavaScript prints the fewest digits that identify a double. Other writers print more, as in 0.10000000000000001.
  // An integer longer than `%.17g` would write is an id, which must come out as it went in.
  if (literal.length > 17 && !/[.e]/i.test(literal)) return false;
  const rounded = (length: number): string => significantDigits(number.toPrecision(Math.min(length, 100)));
  // At an exact tie, JavaScript rounds up and C to the even digit.
  return digits === rounded(digits.length) || `${digits}5` === rounded(100);
}

function significantDigits(literal: string): string {
  return /[1-9](\d*[1-9])?/.exec(literal.replace(/\.|e.*/gi, ''))?.[0] ?? '';
}
