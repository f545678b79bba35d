import { resolve } from 'node:path';
import {
  applyEdits,
  compile,
  formatDiagnostic,
  throwIfFailed,
  type Explanation,
} from '../../../compiler/src/index.js';
import { Exit, readArguments } from './command.js';
import { readBytes } from './files.js';

/** The command's `--help`. */
export const help = `Usage: deep explain FILE [options]

Prints FILE with the macro expanded, then each call: what it becomes, and what goes dynamic and why.

  --calls   print only the calls
  --json    print { code, calls } as JSON

Exit code: 0 explained, 2 the file doesn't build, or other trouble.`;

/** `deep explain`: shows what the macro makes of a file. */
export function run(args: string[]): number {
  const { values, positionals } = readArguments(args, ['FILE'], {
    calls: { type: 'boolean' },
    json: { type: 'boolean' },
  });
  const [file] = positionals;
  const source = readBytes(file).toString();
  // The list of calls says what goes dynamic, so it needs no warnings too.
  const compilation = compile(resolve(file), source, { dynamic: 'allow' });
  if (compilation) throwIfFailed(compilation.diagnostics);
  for (const warning of compilation?.diagnostics ?? []) console.warn(formatDiagnostic(warning));
  const code = compilation ? applyEdits(file, source, compilation).code : source;
  const calls = compilation?.explanations ?? [];

  if (values.json) console.log(JSON.stringify(values.calls ? { calls } : { code, calls }, null, 2));
  else if (!compilation) console.log(`${file} doesn't import deep/macro, so it is left as it is.`);
  else {
    if (!values.calls) console.log(`${code.trimEnd()}\n`);
    for (const call of calls) console.log(describe(file, call));
  }
  return Exit.ok;
}

function describe(file: string, { line, column, routine, type, becomes, dynamic }: Explanation): string {
  const call = type === undefined ? routine : `${routine}<${type}>`;
  const uses = dynamic.map(
    ({ path, reason }) => `\n  dynamic ${path ? `at ${path}` : 'as a whole'}: ${reason}`,
  );
  return `${file}:${line}:${column} ${call} becomes ${becomes}${uses.join('')}`;
}
