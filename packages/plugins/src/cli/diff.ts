import { diff, isEmpty } from '../../../runtime/src/index.js';
import { Exit, readArguments, usageError } from './command.js';
import { readJSONFile } from './json-file.js';
import { printPatch } from './print-patch.js';

/** The command's `--help`. */
export const help = `Usage: deep diff A.json B.json [options]

Prints the changes that turn A into B. Either file may be - for standard input.

  --json            print an RFC 6902 patch in place of the summary
  --key PATH=NAME   align the array at PATH by its elements' NAME, as in /items=sku
  --ignore PATH     leave PATH out of the comparison
  --atomic PATH     replace PATH whole if anything in it differs
  --moves           report moved and copied values as such

A PATH is a JSON Pointer, in which * is any one segment. Options with a PATH may be repeated.
Exit code: 0 the same, 1 different, 2 trouble.`;

/** `deep diff`: compares two JSON files. */
export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, ['A.json', 'B.json'], {
    json: { type: 'boolean' },
    key: { type: 'string', multiple: true },
    ignore: { type: 'string', multiple: true },
    atomic: { type: 'string', multiple: true },
    moves: { type: 'boolean' },
  });
  const keys = values.key && Object.fromEntries(values.key.map(splitKey));
  const before = await readJSONFile(positionals[0]);
  const after = await readJSONFile(positionals[1]);
  const { ignore, atomic, moves: detectMoves } = values;
  const patch = diff(before.value, after.value, { keys, ignore, atomic, detectMoves });
  printPatch(patch, values.json);
  return isEmpty(patch) ? Exit.ok : Exit.mismatch;
}

function splitKey(option: string): [path: string, name: string] {
  const parts = /^(.*)=([^=]+)$/s.exec(option);
  if (!parts) throw usageError(`--key takes PATH=NAME, as in /items=sku, not "${option}"`);
  return [parts[1], parts[2]];
}
