import { getHeapStatistics } from 'node:v8';
import type { Trace } from '../../../runtime/src/for-plugins.js';
import { DeepError, equal } from '../../../runtime/src/index.js';
import { type Document, recordsOf } from './document.js';
import type { Numbers } from './numerals.js';
import { lineBreakOf, type Source } from './source.js';
import { readYAML } from './yaml-reader.js';
import { YAMLWriter } from './yaml-writer.js';

/** About how much memory the parser takes for each line or comma. */
const BYTES_PER_ITEM = 1700;

/** Reads YAML. A text of several documents, or any text if `isStream` is set, is an array of them. */
export function openYAML(saved: Source, numbers: Numbers, isStream?: boolean): Document {
  // A carriage return alone ends a line too, but not to the parser.
  const source = { ...saved, text: saved.text.replace(/\r(?!\n)/g, '\n') };
  const { name, text } = source;
  checkRoom(source, 1);
  const contents = readYAML(source, numbers);
  const isList = isStream || contents.values.length > 1;
  const valueOf = (values: unknown[]): unknown =>
    isList || values.length > 1 ? values : (values[0] ?? null);

  function write(writer: YAMLWriter, trace: Trace, after: unknown): string {
    try {
      return isList
        ? writer.writeStream(trace, recordsOf(name, trace, after))
        : writer.writeValue(trace, after);
    } catch (error) {
      throw error instanceof RangeError
        ? new DeepError('LIMIT_EXCEEDED', `${name}: nested too deeply`)
        : error;
    }
  }

  function reads(written: string, expected: unknown): boolean {
    try {
      const found = valueOf(readYAML({ name, text: written }, numbers).values);
      return equal(numbers.harmonise(found), numbers.harmonise(expected));
    } catch (error) {
      if (error instanceof DeepError) return false;
      throw error;
    }
  }

  return {
    value: valueOf(contents.values),
    hasInfinity: true,
    rewrite(trace, after) {
      // What a line of YAML means can depend on the lines around it, so the result is read again before it is trusted.
      checkRoom(source, 2);
      for (const allowsBlocks of [true, false]) {
        const written = write(new YAMLWriter(text, contents, allowsBlocks), trace, after);
        if (reads(written, after))
          return lineBreakOf(saved.text) === '\r' ? written.replace(/(?<!\r)\n/g, '\r') : written;
      }
      throw new DeepError(
        'INVALID_YAML',
        `${name}: the change can't be made without changing what the text around it means`,
      );
    },
  };
}

/** Refuses a text whose syntax trees wouldn't fit the heap, since Node would work for minutes and then abort. */
function checkRoom({ name, text }: Source, trees: number): void {
  let items = 0;
  for (const char of text) if (char === '\n' || char === ',') items++;
  const needed = trees * items * BYTES_PER_ITEM;
  if (needed < getHeapStatistics().heap_size_limit) return;
  const option = `NODE_OPTIONS=--max-old-space-size=${Math.ceil(needed / 1e9) * 1500}`;
  throw new DeepError(
    'LIMIT_EXCEEDED',
    `${name}: this much YAML needs more memory than Node allows: set ${option}`,
  );
}
