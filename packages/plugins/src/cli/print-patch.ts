import { styleText } from 'node:util';
import { escapeInvisible } from '../../../runtime/src/for-plugins.js';
import { summary, toJSONPatch, type Patch } from '../../../runtime/src/index.js';
import { stringifyExactly } from '../documents/numerals.js';

const COLOURS: Record<string, 'green' | 'red' | 'yellow'> = {
  add: 'green',
  remove: 'red',
  replace: 'yellow',
  text: 'yellow',
};

/** Prints data as JSON, with the characters that could steer a terminal escaped. */
export function printJSON(data: unknown): void {
  console.log(stringifyExactly(data, '  ').replace(/[^\n -~]+/g, escapeInvisible));
}

/** Prints a patch as RFC 6902, or as its summary, which is in colour on a terminal. A text edit needs `before`. */
export function printPatch(patch: Patch<unknown>, asJSON: boolean | undefined, before?: unknown): void {
  if (asJSON) return printJSON(toJSONPatch(patch, before));
  const lines = patch.ops.map((operation) =>
    // `styleText` heeds NO_COLOR and FORCE_COLOR.
    styleText(COLOURS[operation.op] ?? 'cyan', summary({ ops: [operation] }), { stream: process.stdout }),
  );
  if (lines.length > 0) console.log(lines.join('\n'));
}
