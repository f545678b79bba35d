import { buffer } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { DeepError } from '../../../runtime/src/index.js';
import { fitsNumber, decodeText } from '../../../runtime/src/for-plugins.js';
import { readBytes } from './files.js';

/** A JSON file, read. */
interface JSONFile {
  text: string;
  value: unknown;
}

/** Words for the parser's errors, where its own name for one wouldn't tell the reader what to do. */
const ADVICE: Record<string, string> = {
  InvalidCommentToken: 'JSON has no comments',
  InvalidSymbol: 'unexpected text; JSON puts names and strings in double quotes, and has no NaN or Infinity',
  PropertyNameExpected: 'a property name is expected; JSON allows no comma after the last one',
  ValueExpected: 'a value is expected; JSON allows no comma after the last one',
  EndOfFileExpected: 'more follows the first value; the file must hold exactly one',
  InvalidCharacter: 'a tab or another control character in a string must be escaped',
};

/** Reads a JSON file, or standard input for `-`. It refuses one that `JSON.parse` would lose any of. */
export async function readJSONFile(file: string): Promise<JSONFile> {
  const bytes = file === '-' ? await buffer(process.stdin) : readBytes(file);
  const text = inFile(file, () => decodeText(bytes));
  if (!text.trim()) throw new DeepError('INVALID_JSON', `${nameOf(file)}: the file is empty`);
  checkText(nameOf(file), text);
  return { text, value: JSON.parse(text) };
}

/** Runs `read`, and names the file in any error about its contents. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof DeepError)) throw cause;
    throw new DeepError(cause.code, `${nameOf(file)}: ${cause.message}`, { cause });
  }
}

/** A value as JSON, with the indentation and line ends of the text that it came from. */
export function formatLike(original: string, value: unknown): string {
  const indent = /[\r\n]([ \t]+)\S/.exec(original)?.[1] ?? (/[\r\n]/.test(original.trim()) ? '  ' : '');
  const text = `${stringifyWhole(value, indent)}\n`;
  return original.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

/** A stored patch can carry a Map, a NaN or nothing at all, which `JSON.stringify` would quietly change. */
function stringifyWhole(root: unknown, indent: string): string {
  function check(this: Record<string, unknown>, name: string, value: unknown): unknown {
    if (isJSON(this[name])) return value;
    const place = name === '' ? 'the root' : JSON.stringify(name);
    throw new DeepError(
      'NOT_JSON',
      `JSON can't hold the result, which has ${inspect(this[name])} at ${place}`,
    );
  }
  return JSON.stringify(root, check, indent);
}

function isJSON(value: unknown): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  return (
    value === null || Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value))
  );
}

function nameOf(file: string): string {
  return file === '-' ? 'standard input' : file;
}

function checkText(name: string, text: string): void {
  const namesInScope: Set<string>[] = [];
  function refuse(line: number, column: number, message: string): never {
    throw new DeepError('INVALID_JSON', `${name}:${line + 1}:${column + 1}: ${message}`);
  }
  try {
    visit(
      text,
      {
        onObjectBegin: () => void namesInScope.push(new Set()),
        onObjectEnd: () => void namesInScope.pop(),
        onObjectProperty(property, _offset, _length, line, column) {
          const names = namesInScope.at(-1)!;
          if (names.has(property))
            refuse(line, column, `${JSON.stringify(property)} is in this object twice`);
          names.add(property);
        },
        onLiteralValue(value, offset, length, line, column) {
          const literal = text.slice(offset, offset + length);
          if (typeof value !== 'number' || fitsNumber(literal.replace(/^-/, ''))) return;
          refuse(
            line,
            column,
            `JavaScript would round ${literal.slice(0, 40)} to ${value}; write it as a string`,
          );
        },
        onError: (code, _offset, _length, line, column) =>
          refuse(line, column, describe(printParseErrorCode(code))),
      },
      { disallowComments: true },
    );
  } catch (error) {
    throw error instanceof RangeError ? new DeepError('INVALID_JSON', `${name}: nested too deeply`) : error;
  }
}

function describe(errorName: string): string {
  return ADVICE[errorName] ?? errorName.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}
