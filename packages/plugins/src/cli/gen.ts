import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatDiagnostic, generate, throwIfFailed } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { checkOptions } from '../expansion/options.js';
import { Exit, readArguments, usageError } from './command.js';
import { readBytes, writeWhole } from './files.js';
import { FORMAT_VERSION, formatOf, generatedModule } from './generated-module.js';

/** The command's `--help`. */
export const help = `Usage: deep gen FILE --type NAME [options]

Writes a module of routines to commit, for projects that build with plain tsc.
For a type User that FILE exports, it exports UserModel, with diff, apply, patched, equal and clone.

  -t, --type NAME    an exported type; repeat it, or separate names with commas
  -o, --out FILE     where to write; by default models.deep.ts beside models.ts
  --check            write nothing, and fail if the module is missing or out of date
  --dynamic POLICY   allow, warn or error, where a type needs the dynamic engine

Exit code: 0 written or up to date, 1 out of date, 2 trouble.`;

const TYPESCRIPT_EXTENSION = /(?:\.d)?\.([cm]?ts)x?$/;

/** `deep gen`: writes or checks a module of routines. */
export function run(args: string[]): number {
  const { values, positionals } = readArguments(args, ['FILE'], {
    type: { type: 'string', short: 't', multiple: true },
    out: { type: 'string', short: 'o' },
    check: { type: 'boolean' },
    dynamic: { type: 'string' },
  });
  const [source] = positionals;
  const out = values.out ?? source.replace(TYPESCRIPT_EXTENSION, '.deep.$1');
  const types = [...new Set(values.type?.flatMap((names) => names.match(/[^\s,]+/g) ?? []))];
  if (types.length === 0) throw usageError('name at least one type, as in --type User');
  for (const file of [source, out]) {
    if (!TYPESCRIPT_EXTENSION.test(file)) throw usageError(`${file} is not a TypeScript file`);
  }
  // A missing file is named as such, rather than as one without the type.
  readBytes(source);
  const existing = readExisting(out);

  const generated = generate(resolve(source), types, checkOptions({ dynamic: values.dynamic }));
  throwIfFailed(generated.diagnostics);
  for (const warning of generated.diagnostics) console.warn(formatDiagnostic(warning));
  const text = generatedModule(resolve(source), resolve(out), generated);

  if (text === existing) {
    console.log(`${out} is up to date`);
  } else if (values.check) {
    console.error(
      `${out} is ${existing === undefined ? 'missing' : 'out of date'}: run this again without --check`,
    );
    return Exit.mismatch;
  } else {
    writeWhole(out, text);
    console.log(`wrote ${out}`);
  }
  return Exit.ok;
}

/** The module as it was written, whatever a checkout did to its line ends. Any other file is left alone. */
function readExisting(out: string): string | undefined {
  if (!existsSync(out)) return undefined;
  const text = new TextDecoder().decode(readBytes(out)).replaceAll('\r\n', '\n');
  const format = formatOf(text);
  if (format === undefined && text.trim()) {
    throw new DeepError(
      'FILE_ERROR',
      `${out} wasn't written by deep gen: delete it, or choose another --out`,
    );
  }
  if (format !== undefined && format > FORMAT_VERSION) {
    throw new DeepError(
      'UNSUPPORTED_VERSION',
      `${out} has format ${format}, from a newer deep: upgrade deep`,
    );
  }
  return text;
}
