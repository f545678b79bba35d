import { DeepError } from '../errors/deep-error.js';
import { checkCondition, type ParseOptions } from '../formats/check.js';
import { fitsNumber } from '../formats/json.js';
import { MAX_CONDITION_DEPTH } from '../errors/limits.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Comparison, Condition } from '../patch/types.js';

/** Each comparison, and how it is written. */
const OPERATORS = {
  eq: /==/y,
  ne: /!=/y,
  ge: />=/y,
  le: /<=/y,
  gt: />/y,
  lt: /</y,
  oneOf: /in\b/iy,
  exists: /exists\b/iy,
  isType: /is\b/iy,
  matches: /matches\b/iy,
  contains: /contains\b/iy,
  startsWith: /starts_?with\b/iy,
  endsWith: /ends_?with\b/iy,
};

const NAME = /[\p{L}_$][\p{L}\p{M}\d_$]*/uy;
const KEYWORD = /(and|or|not)(?![\p{L}\p{M}\d_$.[])/iuy;

/**
 * Reads a condition such as `Version > 0 AND (Meta.env == "prod" OR NOT /Tags/0 == 'x')`.
 * A mistake throws `INVALID_CONDITION`, with its `column`, from 1, in the message and as a property.
 */
export function parseCondition<T>(text: string, options?: ParseOptions): Condition<T> {
  let position = 0;
  /** Where the token last looked for starts. */
  let start = 0;

  function fail(problem: string, code = 'INVALID_CONDITION', column = start + 1): never {
    throw Object.assign(new DeepError(code, `column ${column}: ${problem}`), { column });
  }

  /** Consumes the next token if `pattern` matches it. */
  function take(pattern: RegExp): string | undefined {
    while (/\s/.test(text.charAt(position))) position++;
    start = pattern.lastIndex = position;
    const token = pattern.exec(text)?.[0];
    position += token?.length ?? 0;
    return token;
  }

  function expect(pattern: RegExp, what: string): string {
    return take(pattern) ?? fail(`expected ${what}`);
  }

  /** Terms joined by OR, which are themselves terms joined by AND. */
  function readJoined(op: 'or' | 'and', depth: number): Condition<T> {
    const conditions: Condition<T>[] = [];
    do conditions.push(op === 'or' ? readJoined('and', depth) : readTerm(depth));
    while (take(op === 'or' ? /or\b|\|\|/iy : /and\b|&&/iy));
    return conditions.length > 1 ? { op, conditions } : conditions[0];
  }

  function readTerm(depth: number): Condition<T> {
    if (depth > MAX_CONDITION_DEPTH) fail('nested too deeply', 'LIMIT_EXCEEDED');
    if (take(/not(?![\p{L}\p{M}\d_$.[])|!/iuy)) return { op: 'not', conditions: [readTerm(depth + 1)] };
    if (!take(/\(/y)) return readComparison();
    const condition = readJoined('or', depth + 1);
    expect(/\)/y, '")"');
    return condition;
  }

  function readComparison(): Condition<T> {
    const path = readPath() ?? fail('expected a path');
    const operators = Object.keys(OPERATORS) as (keyof typeof OPERATORS)[];
    const op = operators.find((name) => take(OPERATORS[name])) ?? fail('expected an operator, such as ==');
    const column = start + 1;
    const comparison: Comparison<T> = { op, path, ...readOperand(op) };
    if (take(/ignore_?case\b/iy)) comparison.ignoreCase = true;
    checkCondition(comparison, options, (problem, code) => fail(problem, code, column));
    return comparison;
  }

  function readOperand(op: string): { value?: unknown; other?: string } {
    if (op === 'exists') return {};
    if (op === 'isType') return { value: readString() ?? expect(NAME, 'a type') };
    const value = take(/\[/y) ? readList() : readLiteral();
    return value === undefined ? { other: readPath() ?? fail('expected a value or a path') } : { value };
  }

  function readPath(): string | undefined {
    if (take(KEYWORD)) return undefined;
    const pointer = take(/\/([^\s()=!<>&|~]|~[01])*/y);
    const first = pointer ? undefined : take(NAME);
    if (!first) return pointer;
    let path = `/${first}`;
    for (let opener; (opener = take(/[.[]/y));) {
      const name = take(/\d+\b/y) ?? (opener === '.' ? take(NAME) : readString());
      path += `/${escapeSegment(name ?? fail('expected a name or an index'))}`;
      if (opener === '[') expect(/]/y, '"]"');
    }
    return path;
  }

  function readList(): unknown[] {
    const values: unknown[] = [];
    while (!take(/]/y)) {
      if (values.length) expect(/,/y, '"," or "]"');
      const value = readLiteral();
      values.push(value === undefined ? fail('expected a value') : value);
    }
    return values;
  }

  function readLiteral(): unknown {
    const number = take(/-?\d+(\.\d+)?(e[+-]?\d+)?/iy);
    if (number) return fitsNumber(number.replace(/^-/, '')) ? +number : fail('this number would be rounded');
    const word = take(/(true|false|null)(?![\p{L}\p{M}\d_$.[])/iuy);
    return word ? JSON.parse(word.toLowerCase()) : readString();
  }

  function readString(): string | undefined {
    const quote = take(/["']/y);
    if (!quote) return undefined;
    while (text[position] !== quote) {
      if (position >= text.length) fail('this string has no end');
      position += text[position] === '\\' ? 2 : 1;
    }
    // Any other backslash stays, so that a pattern can say \d.
    return text
      .slice(start + 1, position++)
      .replace(/\\(["'\\/nrt]|u[\da-fA-F]{4})/g, (escape, name) =>
        name === "'" ? name : JSON.parse(`"${escape}"`),
      );
  }

  if (typeof text !== 'string') fail('expected text');
  const condition = readJoined('or', 0);
  expect(/$/y, 'AND, OR or the end');
  // One pair of brackets can hold two levels, an OR of ANDs.
  checkCondition(condition, options, fail);
  return condition;
}
