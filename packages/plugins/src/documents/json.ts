import { DeepError } from '../../../runtime/src/index.js';
import { type Document, recordsOf } from './document.js';
import { readJSON } from './json-reader.js';
import { JSONWriter } from './json-writer.js';
import type { Numbers } from './numerals.js';
import type { Source } from './source.js';

/** Reads JSON, or JSON Lines as an array. Unless `isLines` says which, a text of several values is the second. */
export function openJSON(source: Source, numbers: Numbers, isLines?: boolean): Document {
  const { name, text } = source;
  const { records, ends } = readJSON(source, numbers, isLines === false);
  // An array that is spread over the lines is the list of records itself.
  const isOneArray = records.length === 1 && Array.isArray(records[0]) && /^\s*\[\s*[\r\n]/.test(text);
  if (!isOneArray && (isLines ?? records.length > 1)) {
    return {
      value: records,
      rewrite: (trace, after) => new JSONWriter(text, ends).writeLines(trace, recordsOf(name, trace, after)),
    };
  }
  if (records.length === 0) throw new DeepError('INVALID_JSON', `${name}: the file is empty`);
  return {
    value: records[0],
    rewrite: (trace, after) => new JSONWriter(text, ends).writeValue(trace, after),
  };
}
