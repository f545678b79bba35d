import type { Rules } from '../../../runtime/src/index.js';
import type { SourceText } from '../diagnostics/diagnostics.js';
import type { Routine } from '../contract/request.js';
import type { Span } from '../contract/compilation.js';
import type { Question, ReadType } from './answer.js';
import { exportedType, typeOfCall } from './locate.js';
import { read, type Hints, type Reading } from './read.js';

export type { Reading, ReadType };

/** Reads the type at each of a file's calls. */
export function readCallTypes(
  source: SourceText,
  calls: (Span & { routine: Routine; rules?: Rules })[],
  hints: Hints,
): Reading {
  // TypeScript's offsets don't count a byte-order mark.
  const shift = source.text.startsWith('\uFEFF') ? 1 : 0;
  const questions = calls.map(({ start, end, routine, rules }): Question => ({
    span: { start, end },
    rules,
    find: (view, file) => typeOfCall(view, file, { start: start - shift, end: end - shift }, routine),
  }));
  return read(source, questions, hints);
}

/** Reads some of the types that a file exports. */
export function readExportedTypes(source: SourceText, names: string[]): Reading {
  const questions = names.map((name): Question => ({
    span: spanOfName(source, name),
    find: (view, file) => exportedType(view, file, name),
  }));
  return read(source, questions, { unrelated: new Set(), hasJsx: false });
}

/** Where a file declares a name or else first has it, or the file's start. */
export function spanOfName({ text }: SourceText, name: string): Span {
  const word = `(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`;
  const match =
    new RegExp(`(?<=(?:interface|type|class|enum)\\s+)${word}`).exec(text) ?? new RegExp(word).exec(text);
  return match ? { start: match.index, end: match.index + name.length } : { start: 0, end: 0 };
}
