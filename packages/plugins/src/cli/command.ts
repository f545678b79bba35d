import { parseArgs, type ParseArgsConfig } from 'node:util';
import { DeepError } from '../../../runtime/src/index.js';

/** The exit codes, which are those of `diff`. */
export const Exit = {
  /** The files are the same, the patch applied, the module is up to date. */
  ok: 0,
  /** The files differ, the patch doesn't apply, the module is out of date. */
  mismatch: 1,
  /** The command couldn't answer. */
  trouble: 2,
} as const;

/** One of the commands of `deep`. */
export interface Command {
  /** What `deep <command> --help` prints. */
  help: string;
  /** Gives the exit code. A `DeepError` is reported as trouble. */
  run(args: string[]): number | Promise<number>;
}

type OptionTypes = NonNullable<ParseArgsConfig['options']>;

/** A command's options by name, and its files. */
type Arguments<Types extends OptionTypes> = ReturnType<
  typeof parseArgs<{ options: Types; allowPositionals: true }>
>;

/** An error for a command line that makes no sense. */
export function usageError(message: string): DeepError {
  return new DeepError('USAGE', message);
}

/** Reads a command's arguments. `files` names the ones that it needs, in order; without it, any will do. */
export function readArguments<const Types extends OptionTypes>(
  args: string[],
  files: string[] | undefined,
  options: Types,
): Arguments<Types> {
  let parsed: Arguments<Types>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's second sentence is about files whose names start with a dash.
    throw usageError((error as Error).message.replace(/\. To specify a positional.*/s, ''));
  }
  if (!files) return parsed;
  const given = parsed.positionals;
  if (given.length < files.length) throw usageError(`missing ${files.slice(given.length).join(' and ')}`);
  if (given.length > files.length) throw usageError(`unexpected argument "${given[files.length]}"`);
  if (given.filter((file) => file === '-').length > 1)
    throw usageError('only one file can be standard input');
  return parsed;
}
