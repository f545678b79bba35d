// The tools that run Babel cache a file by its text alone. Each needs its own way of learning that a type has changed.
import type { Outcome } from '../expansion/outcome.js';
import { Signal } from '../expansion/signal.js';
import { openGeneration, type Generation } from '../staleness/generation.js';
import { touchCount, touchWhenStale } from '../staleness/touch.js';
import { isMetroPrepared, stampOf } from './metro-stamp.js';

/** What one transform knows of the tool that runs it. */
export interface Runner {
  /** The name that the tool gives Babel. */
  caller: string | undefined;
  /** Unset under babel-plugin-macros, which lets a macro name no dependencies. */
  dependOn?(files: string[]): void;
}

/** Keys that are asked for in quick succession belong to one run, and share one look at the disk. */
const RUN_GAP_MS = 500;

let generation: Generation | undefined;
let lastAsked = { at: 0, touches: 0 };
const signal = new Signal();

/** A key for a cache of all files, which changes when any routine that was cached under it is out of date. */
export function cacheKey(): string {
  const isNewRun = performance.now() - lastAsked.at > RUN_GAP_MS || touchCount() > lastAsked.touches;
  if (!generation || (isNewRun && isJestWatchingInBand())) {
    generation = openGeneration();
    if (isJestWatchingInBand()) generation.receipts.ledger.outcomes().forEach(touchWhenStale);
  }
  lastAsked = { at: performance.now(), touches: touchCount() };
  return generation.key;
}

/** Otherwise Jest starts new workers for each run. In band, it keeps a file's code for as long as the file's time stays. */
function isJestWatchingInBand(): boolean {
  return process.argv.some((argument) => /^--watch(All|-all)?(=true)?$/.test(argument));
}

/** Sees to it that the tool won't serve an outcome once it is out of date. Gives any code to add for that. */
export function keepFresh(outcome: Outcome, { caller, dependOn }: Runner): string {
  const { files, folders } = outcome.compilation.inputs();
  dependOn?.([...files, ...folders]);
  generation?.receipts.write(outcome);
  // No type was read, so the text is all that counts.
  if (files.length === 0) return '';

  if (generation) {
    if (isJestWatchingInBand()) touchWhenStale(outcome);
  } else if (caller === 'metro') {
    if (isMetroPrepared()) return stampAndWatch(outcome);
    warnOnce('Metro', 'Wrap the config in metro.config.js: module.exports = require("deep/metro")(config).');
  } else if (caller === 'babel-loader' && dependOn) {
    // To webpack, a folder's hash is always the same. The signal is gone by the next build, which then comes here.
    dependOn([signal.path]);
    // Babel passes on no dependencies of a file that fails.
    touchWhenStale(outcome);
  } else if (caller === 'babel-loader' || caller === 'babel-jest') {
    warnOnce(caller, 'List "deep/babel" in the "plugins" of your own Babel config.');
  }
  return '';
}

function stampAndWatch(outcome: Outcome): string {
  touchWhenStale(outcome);
  return `import ${JSON.stringify(stampOf(outcome.fingerprint))};\n`;
}

let hasWarned = false;

function warnOnce(tool: string, mend: string): void {
  if (!hasWarned)
    console.warn(`deep: ${tool} can't tell when a type changes, and may serve an old routine. ${mend}`);
  hasWarned = true;
}
