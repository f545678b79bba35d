import { styleText } from 'node:util';
import { summary, toJSONPatch, type Patch } from '../../../runtime/src/index.js';

const COLOURS: Record<string, 'green' | 'red' | 'yellow'> = {
  add: 'green',
  remove: 'red',
  replace: 'yellow',
};

/** Prints a patch as RFC 6902, or as its summary, which is in colour on a terminal. */
export function printPatch(patch: Patch<unknown>, asJSON: boolean | undefined): void {
  if (asJSON) return console.log(JSON.stringify(toJSONPatch(patch), null, 2));
  const lines = patch.ops.map((operation) =>
    // `styleText` heeds NO_COLOR and FORCE_COLOR.
    styleText(COLOURS[operation.op] ?? 'cyan', summary({ ops: [operation] }), { stream: process.stdout }),
  );
  if (lines.length > 0) console.log(lines.join('\n'));
}
