import {
  ApplyError,
  diff,
  fromJSONPatch,
  parsePatch,
  patched,
  type Patch,
} from '../../../runtime/src/index.js';
import { Exit, readArguments, usageError } from './command.js';
import { writeWhole } from './files.js';
import { formatLike, inFile, readJSONFile } from './json-file.js';
import { printPatch } from './print-patch.js';

/** The command's `--help`. */
export const help = `Usage: deep apply DOC.json PATCH.json [options]

Applies a patch, all or nothing, and prints the new document. Either file may be - for standard input.
The patch is an RFC 6902 array, or what stringifyPatch writes.

  -w, --write      save the new document over DOC.json, and print a summary of the changes
  -o, --out FILE   save it to FILE, and print a summary of the changes
  --json           print the changes, or the reasons for a failure, as JSON
  --allow-regex    accept "matches" conditions

Exit code: 0 applied, 1 the patch doesn't apply, 2 trouble.`;

/** `deep apply`: patches a JSON file. */
export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, ['DOC.json', 'PATCH.json'], {
    write: { type: 'boolean', short: 'w' },
    out: { type: 'string', short: 'o' },
    json: { type: 'boolean' },
    'allow-regex': { type: 'boolean' },
  });
  const [documentFile, patchFile] = positionals;
  if (values.write && values.out !== undefined) throw usageError('give --write or --out, not both');
  if (values.write && documentFile === '-') throw usageError('--write needs a file, not standard input');
  const destination = values.write ? documentFile : values.out;

  const document = await readJSONFile(documentFile);
  const patch = await readPatch(patchFile, values['allow-regex']);
  let result: unknown;
  try {
    result = patched(document.value, patch, { logger: (message) => console.error(message) });
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    if (values.json) console.log(JSON.stringify({ errors: error.errors }, null, 2));
    else console.error(`deep apply: ${error.message}`);
    return Exit.mismatch;
  }

  const text = formatLike(document.text, result);
  if (destination === undefined || destination === '-') {
    process.stdout.write(text);
  } else {
    writeWhole(destination, text);
    printPatch(diff(document.value, result), values.json);
  }
  return Exit.ok;
}

async function readPatch(file: string, allowRegex: boolean | undefined): Promise<Patch<unknown>> {
  const { text, value } = await readJSONFile(file);
  const parse = Array.isArray(value) ? fromJSONPatch : parsePatch;
  return inFile(file, () => parse(text, { allowRegex }));
}
