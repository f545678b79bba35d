// JSON with comments and trailing commas, as one value or as one record after another.
import { createScanner, type JSONScanner } from 'jsonc-parser';
import { type Fields, MAX_DEPTH } from '../../../runtime/src/for-plugins.js';
import type { Numbers } from './numerals.js';
import { addMember } from './repeated.js';
import { errorAt, type Source } from './source.js';

/** The scanner's `SyntaxKind`, which is an enum that only its own compiler can see. */
export const Token = {
  openBrace: 1,
  closeBrace: 2,
  openBracket: 3,
  closeBracket: 4,
  comma: 5,
  colon: 6,
  null: 7,
  true: 8,
  false: 9,
  string: 10,
  number: 11,
  lineComment: 12,
  space: 15,
  unknown: 16,
  end: 17,
} as const;

/** By the scanner's `ScanError`. */
const SCAN_ERRORS = [
  '',
  'a comment is not closed',
  'a string is not closed on its line',
  'a number is not complete',
  '\\u needs four hexadecimal digits',
  'a backslash in a string must be written twice',
  'a tab or another control character in a string must be escaped',
];

/** A container this long has its end noted, so that the writer can pass it without reading it again. */
const LONG = 256;

/** What a JSON text holds. */
export interface JSONContents {
  /** The values at the top, of which a plain JSON file has one. */
  records: unknown[];
  /** Where each long container ends, by where it starts. */
  ends: Map<number, number>;
}

/** Reads the values of a text. With `isSingle`, a second one is refused. */
export function readJSON(source: Source, numbers: Numbers, isSingle: boolean): JSONContents {
  const { text } = source;
  const scanner: JSONScanner = createScanner(text, false);
  const ends = new Map<number, number>();
  let token: number;

  function refuse(message: string): never {
    const isStray = token === Token.unknown;
    const advice = `unexpected ${JSON.stringify(scanner.getTokenValue().slice(0, 40))}; JSON puts names and strings in double quotes, and has no NaN or Infinity`;
    const cause = isStray ? advice : token === Token.end ? `the file ends where ${message}` : message;
    throw errorAt(source, scanner.getTokenOffset(), cause);
  }

  function advance(): void {
    do {
      token = scanner.scan();
      const error: number = scanner.getTokenError();
      if (error) refuse(SCAN_ERRORS[error]);
    } while (token >= Token.lineComment && token <= Token.space);
  }

  function readValue(depth: number): unknown {
    const value =
      token === Token.openBrace || token === Token.openBracket ? readContainer(depth) : readScalar();
    advance();
    return value;
  }

  function readScalar(): unknown {
    if (token === Token.string) return scanner.getTokenValue();
    if (token === Token.number) return numbers.read(scanner.getTokenValue());
    if (token === Token.true || token === Token.false) return token === Token.true;
    return token === Token.null ? null : refuse('a value is expected');
  }

  function readContainer(depth: number): unknown {
    if (depth >= MAX_DEPTH) refuse(`nested too deeply: over ${MAX_DEPTH} levels`);
    const start = scanner.getTokenOffset();
    const container: Fields | unknown[] = token === Token.openBrace ? {} : [];
    const close = token + 1;
    for (advance(); token !== close; advance()) {
      if (Array.isArray(container)) container.push(readValue(depth + 1));
      else readMember(container, depth + 1);
      if (token === close) break;
      if (token !== Token.comma) refuse(`a comma or ${close === Token.closeBrace ? '}' : ']'} is expected`);
    }
    if (scanner.getPosition() - start >= LONG) ends.set(start, scanner.getPosition());
    // An array that has grown by `push` keeps room to spare.
    return Array.isArray(container) ? container.slice() : container;
  }

  function readMember(object: Fields, depth: number): void {
    if (token !== Token.string) refuse('a property name is expected');
    const name = scanner.getTokenValue();
    const offset = scanner.getTokenOffset();
    advance();
    if ((token as number) !== Token.colon) refuse('a colon is expected');
    advance();
    addMember(object, name, readValue(depth), source, offset);
  }

  function startsLine(): boolean {
    let at = scanner.getTokenOffset();
    while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
    return text[at - 1] === '\n' || text[at - 1] === '\r';
  }

  const records: unknown[] = [];
  for (advance(); token! !== Token.end; records.push(readValue(0))) {
    if (records.length === 0) continue;
    if (isSingle) refuse('more follows the first value; --format jsonl reads one value a line');
    if (!startsLine()) refuse('more follows the value; in JSON Lines, each starts a line');
  }
  return { records, ends };
}
