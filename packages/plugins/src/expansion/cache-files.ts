import { randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { findUp } from '../project/find-up.js';

/** A file that looks new makes a watcher build a second time. */
const LONG_AGO = new Date('2000-01-01T00:00:00Z');

/**
 * A writable folder for deep's own files, if there is one. It is beside the `deep` that is installed for `from`, so
 * that `deep/runtime` resolves from it.
 */
export function cacheFolder(from: string, name = ''): string | undefined {
  const installed = findUp(from, 'node_modules/deep');
  if (!installed) return undefined;
  const folder = join(dirname(installed), '.cache', 'deep', name);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

/** Writes a file that isn't there yet: whole or not at all, since builds may run side by side. */
export function writeOnce(path: string, text: string): void {
  if (existsSync(path)) return;
  const draft = `${path}.${randomUUID()}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text);
  utimesSync(draft, LONG_AGO, LONG_AGO);
  renameSync(draft, path);
}

/** A file's text, or `undefined` if it can't be read. */
export function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}
