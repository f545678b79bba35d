// Some watchers can't be told of a module's other files, but do build it again when its own file's time changes.
import { utimesSync } from 'node:fs';
import { Ledger } from '../expansion/ledger.js';
import type { Outcome } from '../expansion/outcome.js';

const ledger = new Ledger();
let touches = 0;

/** Sets a file's time, and leaves its text, once its expansion is out of date. It keeps no program alive. */
export function touchWhenStale({
  file,
  source,
  options,
}: Pick<Outcome, 'file' | 'source' | 'options'>): void {
  ledger.record(file, file, source, options);
  ledger.watch((files) => files.forEach(touch));
}

/** How many times a file has been touched. */
export function touchCount(): number {
  return touches;
}

function touch(file: string): void {
  touches++;
  try {
    utimesSync(file, new Date(), new Date());
  } catch (error) {
    console.warn(
      `deep: a type that ${file} uses has changed. Save the file to have it built again. (${error})`,
    );
  }
}
