// `bun --watch` and `bun --hot` watch the files that Bun reads itself: neither a plugin's, nor a file of types.
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ledger } from '../expansion/ledger.js';
import type { Outcome } from '../expansion/outcome.js';
import { temporaryFolder } from '../staleness/notes-folder.js';

/** Whether Bun runs the program again when a file changes. */
export function isWatching(): boolean {
  return process.execArgv.some((flag) => flag === '--watch' || flag === '--hot');
}

/** Has Bun watch a file, by reading it as text. The query keeps it from every plugin's filter. */
export function watchFile(file: string): void {
  import(`${file}?text`, { with: { type: 'text' } }).catch(() => undefined);
}

let ledger: Ledger | undefined;

/** Has Bun run the program again once an expansion is out of date. */
export function watchTypes({ file, source, options }: Outcome): void {
  (ledger ??= startLedger()).record(file, file, source, options);
}

function startLedger(): Ledger {
  const started = new Ledger();
  // Bun restarts a program in the same process, with no chance to tidy up, and doesn't watch node_modules.
  const signal = join(realpathSync(temporaryFolder('signals')), `${process.pid}`);
  if (!existsSync(signal)) writeFileSync(signal, '');
  watchFile(signal);
  started.watch(() => writeFileSync(signal, `${Date.now()}`));
  // Once the program has ended, Bun waits for changes with its timers stopped, unless one is meant to keep it alive.
  setInterval(() => undefined, 60_000);
  return started;
}
