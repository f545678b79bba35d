import { mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from '../expansion/cache-files.js';

/** Makes a folder for notes that are safe to lose: in deep's cache, or where that is read-only, among the temporary files. */
export function notesFolder(name: string): string {
  const folder =
    cacheFolder(process.cwd(), name) ?? join(tmpdir(), `deep-${process.getuid?.() ?? 'cache'}`, name);
  mkdirSync(folder, { recursive: true });
  return folder;
}
