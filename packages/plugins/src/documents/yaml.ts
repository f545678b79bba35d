import { DeepError, equal } from '../../../runtime/src/index.js';
import { type Document, recordsOf } from './document.js';
import type { Numbers } from './numerals.js';
import type { Source } from './source.js';
import { readYAML } from './yaml-reader.js';
import { YAMLWriter } from './yaml-writer.js';

/** Reads YAML. A text of several documents, or any text if `isStream` is set, is an array of them. */
export function openYAML(source: Source, numbers: Numbers, isStream?: boolean): Document {
  const { name, text } = source;
  const contents = readYAML(source, numbers);
  const isList = isStream || contents.values.length > 1;
  const valueOf = (values: unknown[]): unknown =>
    isList || values.length > 1 ? values : (values[0] ?? null);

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
      for (const allowsBlocks of [true, false]) {
        const writer = new YAMLWriter(text, contents, allowsBlocks);
        const written = isList
          ? writer.writeStream(trace, recordsOf(name, trace, after))
          : writer.writeValue(trace, after);
        if (reads(written, after)) return written;
      }
      throw new DeepError(
        'INVALID_YAML',
        `${name}: the change can't be made without changing what the text around it means`,
      );
    },
  };
}
