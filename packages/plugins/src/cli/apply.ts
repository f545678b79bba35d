import { escapeInvisible, patchIn } from '../../../runtime/src/for-plugins.js';
import { ApplyError, fromJSONPatch, type Patch } from '../../../runtime/src/index.js';
import { Numbers } from '../documents/numerals.js';
import { type Outcome, patchDocument } from '../documents/patching.js';
import { refuseRepeated } from '../documents/repeated.js';
import { Exit, readArguments, usageError } from './command.js';
import { formatOption, inFile, readDataFile } from './data-file.js';
import { writeWhole } from './files.js';
import { printJSON, printPatch } from './print-patch.js';

/** The command's `--help`. */
export const help = `Usage: deep apply DOC PATCH [options]

Applies a patch, all or nothing, and prints the new document. Either file may be - for standard input.
DOC is JSON, with or without comments, JSON Lines or YAML, and only the text that changes is rewritten.
The patch is an RFC 6902 array, or what stringifyPatch writes.

  -w, --write      save the new document over DOC, and print a summary of the changes
  -o, --out FILE   save it to FILE, and print a summary of the changes
  --json           print the changes, or the reasons for a failure, as JSON
  --format NAME    read DOC as json, jsonl, yaml or yaml-stream, whatever its name
  --allow-regex    accept "matches" conditions

Exit code: 0 applied, 1 the patch doesn't apply, 2 trouble.`;

/** `deep apply`: patches a file of data. */
export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, ['DOC.json', 'PATCH.json'], {
    write: { type: 'boolean', short: 'w' },
    out: { type: 'string', short: 'o' },
    json: { type: 'boolean' },
    format: { type: 'string' },
    'allow-regex': { type: 'boolean' },
  });
  const [documentFile, patchFile] = positionals;
  if (values.write && values.out !== undefined) throw usageError('give --write or --out, not both');
  if (values.write && documentFile === '-') throw usageError('--write needs a file, not standard input');
  const destination = values.write ? documentFile : values.out;

  const numbers = new Numbers();
  const file = await readDataFile(documentFile, numbers, formatOption(values.format));
  const patch = await readPatch(patchFile, numbers, values['allow-regex']);
  const logs: string[] = [];
  let outcome: Outcome;
  try {
    outcome = patchDocument(file.document, patch, numbers, (message) => logs.push(message));
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    if (values.json) printJSON({ errors: error.errors });
    else console.error(`deep apply: ${escapeInvisible(error.message)}`);
    return Exit.mismatch;
  }

  const { text = file.text, changes } = outcome;
  if (destination === undefined || destination === '-') {
    process.stdout.write(/[^\r\n]$/.test(text.slice(-1)) ? `${text}\n` : text);
  } else {
    if (outcome.text !== undefined || !values.write) writeWhole(destination, file.encode(text));
    printPatch(changes, values.json);
  }
  for (const message of logs) console.error('%s', escapeInvisible(message));
  return Exit.ok;
}

async function readPatch(
  file: string,
  numbers: Numbers,
  allowRegex: boolean | undefined,
): Promise<Patch<unknown>> {
  const { value } = (await readDataFile(file, numbers)).document;
  refuseRepeated(value);
  return inFile(file, () =>
    Array.isArray(value) ? fromJSONPatch(value, { allowRegex }) : patchIn(value, { allowRegex }),
  );
}
