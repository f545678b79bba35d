import { escapeInvisible, isObject, isPlain, toHTML } from '../../../runtime/src/for-plugins.js';
import {
  DeepError,
  diff,
  type DiffOptions,
  isEmpty,
  type Patch,
  type Rules,
} from '../../../runtime/src/index.js';
import { Numbers } from '../documents/numerals.js';
import type { Format } from '../documents/open.js';
import { refuseRepeatedIn } from '../documents/repeated.js';
import { Exit, readArguments, usageError } from './command.js';
import { formatOption, nameOf, readDataFile } from './data-file.js';
import { printPatch } from './print-patch.js';

/** The command's `--help`. */
export const help = `Usage: deep diff A B [options]

Prints the changes that turn A into B. Each is JSON, with or without comments, JSON Lines or YAML.
Either may be - for standard input.

  --json             print an RFC 6902 patch in place of the summary
  --html             print a web page that shows the changes in their context
  --key PATH=NAME    align the array at PATH by its elements' NAME, as in /items=sku;
                     a key may have several parts, and nested ones, as in /rows=tenant,/ref/id
  --unordered PATH   compare the array at PATH without regard to order
  --text PATH        show the changes inside the string at PATH
  --ignore PATH      leave PATH out of the comparison
  --atomic PATH      replace PATH whole if anything in it differs
  --moves            report moved and copied values as such
  --format NAME      read both as json, jsonl, yaml or yaml-stream, whatever their names
  --git              take the arguments that git gives a diff driver, in place of A and B

A PATH is a JSON Pointer, in which * is any one segment and ** any number of them.
Options with a PATH may be repeated.
Exit code: 0 the same, 1 different, 2 trouble.`;

const OPTIONS = {
  json: { type: 'boolean' },
  html: { type: 'boolean' },
  key: { type: 'string', multiple: true },
  unordered: { type: 'string', multiple: true },
  text: { type: 'string', multiple: true },
  ignore: { type: 'string', multiple: true },
  atomic: { type: 'string', multiple: true },
  moves: { type: 'boolean' },
  format: { type: 'string' },
  git: { type: 'boolean' },
} as const;

/** One of the two files, and the name that it goes by. Git has none for a file that is new or gone. */
interface Side {
  file: string | undefined;
  name: string;
}

/** `deep diff`: compares two files of data. */
export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(
    args,
    args.includes('--git') ? undefined : ['A.json', 'B.json'],
    OPTIONS,
  );
  const { json, html, git, format: formatName, key, moves, ...paths } = values;
  if (html && (json || git)) throw usageError('--html goes with neither --json nor --git');
  const rules = { ...paths, keys: key && keysOf(key), detectMoves: moves };
  const format = formatOption(formatName);

  async function report(sides: Side[]): Promise<number> {
    const { before, patch } = await compare(sides, format, rules);
    const title = sides.map(({ name }) => nameOf(name)).join(' → ');
    if (html) console.log(toHTML(before, patch, { page: true, title }));
    else printPatch(patch, json, before);
    return isEmpty(patch) ? Exit.ok : Exit.mismatch;
  }

  return git ? driveGit(positionals, report) : report(positionals.map((file) => ({ file, name: file })));
}

async function compare(
  sides: Side[],
  format: Format | undefined,
  rules: Rules & DiffOptions,
): Promise<{ before: unknown; patch: Patch<unknown> }> {
  const numbers = new Numbers();
  const read: unknown[] = [];
  for (const { file, name } of sides) {
    read.push(
      file === undefined ? undefined : (await readDataFile(file, numbers, format, name)).document.value,
    );
  }
  const [before, after] = read.map((value, side) =>
    value === undefined ? emptyLike(read[1 - side]) : numbers.harmonise(value),
  );
  const patch = diff(before, after, rules);
  refuseRepeatedIn(patch.ops);
  return { before, patch };
}

function emptyLike(value: unknown): unknown {
  return Array.isArray(value) ? [] : isObject(value) && isPlain(value) ? {} : null;
}

/** Git gives up on any exit code but 0, so even a file that can't be read is only reported. */
async function driveGit(args: string[], report: (sides: Side[]) => Promise<number>): Promise<number> {
  if (![1, 7, 8, 9].includes(args.length))
    throw usageError('--git takes the seven arguments that git gives a diff driver');
  const [path, oldFile, , oldMode, newFile, , newMode, newPath = path] = args;
  console.log(escapeInvisible(args.length === 1 ? `unmerged: ${path}` : `deep diff a/${path} b/${newPath}`));
  if (args.length === 1) return Exit.ok;
  try {
    await report([
      { file: oldMode === '.' ? undefined : oldFile, name: `a/${path}` },
      { file: newMode === '.' ? undefined : newFile, name: `b/${newPath}` },
    ]);
  } catch (error) {
    if (!(error instanceof DeepError) || !/^INVALID_(JSON|YAML|ENCODING)$/.test(error.code)) throw error;
    console.log(`not compared: ${escapeInvisible(error.message)}`);
  }
  return Exit.ok;
}

/** The rule `keys`. The parts given for one path, in one option or in several, are one key together. */
function keysOf(options: string[]): Rules['keys'] {
  const keys = new Map<string, string[]>();
  for (const option of options) {
    const [, path, list] = /^(.*)=([^=]+)$/s.exec(option) ?? [];
    const parts = list?.split(/(?<!\\),/).map((part) => part.replaceAll('\\,', ','));
    if (!parts || parts.includes(''))
      throw usageError(`--key takes PATH=NAME, as in /items=sku, not "${option}"`);
    keys.set(path, [...new Set([...(keys.get(path) ?? []), ...parts])]);
  }
  const isOneName = (parts: string[]): boolean => parts.length === 1 && !parts[0].startsWith('/');
  return Object.fromEntries([...keys].map(([path, parts]) => [path, isOneName(parts) ? parts[0] : parts]));
}
