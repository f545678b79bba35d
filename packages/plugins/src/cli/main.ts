#!/usr/bin/env node
import { createRequire } from 'node:module';
import { escapeInvisible } from '../../../runtime/src/for-plugins.js';
import { DeepError } from '../../../runtime/src/index.js';
import { Exit, type Command } from './command.js';

const HELP = `Usage: deep <command> [options]

  deep gen FILE --type NAME        write a module of routines to commit; --check tests that it is current
  deep explain FILE                show what the macro makes of a file, and what goes dynamic
  deep diff A B                    show the changes between two JSON, JSON Lines or YAML files
  deep apply DOC PATCH             apply a patch to such a file
  deep serve --dir DIR             keep replicas in sync over WebSockets, and store their edits

  deep <command> --help            a command's options
  deep --version`;

/** Each is loaded when it is asked for, so that `diff` doesn't wait for the compiler. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['gen', () => import('./gen.js')],
  ['explain', () => import('./explain.js')],
  ['diff', () => import('./diff.js')],
  ['apply', () => import('./apply.js')],
  ['serve', () => import('./serve.js')],
]);

async function main([name, ...args]: string[]): Promise<number> {
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (name === 'help' || isHelp(name)) return print(HELP);
  if (name === '--version' || name === '-v')
    return print(createRequire(import.meta.url)('deep/package.json').version);

  const command = await COMMANDS.get(name)?.();
  if (!command) return complain(name === undefined ? HELP : `deep: there is no command "${name}"\n\n${HELP}`);
  if (args.some(isHelp)) return print(command.help);
  try {
    return await command.run(args);
  } catch (error) {
    if (!(error instanceof DeepError)) throw error;
    const hint = error.code === 'USAGE' ? `\nTry: deep ${name} --help` : '';
    return complain(`deep ${name}: ${error.message}${hint}`);
  }
}

function isHelp(argument: string): boolean {
  return argument === '--help' || argument === '-h';
}

function print(text: string): number {
  console.log(text);
  return Exit.ok;
}

function complain(problem: unknown): number {
  console.error(typeof problem === 'string' ? problem.replace(/[^\n]+/g, escapeInvisible) : problem);
  return Exit.trouble;
}

// A reader that stops early, such as `head`, is no trouble; a full disk is.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exit(complain(`deep: can't write the output: ${error.message}`));
});
// Node's own code for a crash is 1, which would read as "the files differ".
process.exitCode = await main(process.argv.slice(2)).catch(complain);
