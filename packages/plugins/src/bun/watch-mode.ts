// `bun --watch` and `bun --hot` watch the files that Bun reads itself: neither a plugin's, nor a file of types.
import { Ledger } from '../expansion/ledger.js';
import type { Outcome } from '../expansion/outcome.js';
import { Signal } from '../expansion/signal.js';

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
  const signal = new Signal();
  watchFile(signal.path);
  started.watch(() => signal.raise());
  // Once the program has ended, Bun waits for changes with its timers stopped, unless one is meant to keep it alive.
  setInterval(() => undefined, 60_000);
  return started;
}
