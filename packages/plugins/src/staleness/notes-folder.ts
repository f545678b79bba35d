import { mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from '../expansion/cache-files.js';

/** Makes a folder for notes that are safe to lose: in deep's cache, or a temporary one where that is read-only. */
export function notesFolder(name: string): string {
  return cacheFolder(process.cwd(), name) ?? temporaryFolder(name);
}

/** Makes a folder among the user's temporary files, which another process can find by its name. */
export function temporaryFolder(name: string): string {
  const folder = join(tmpdir(), `deep-${process.getuid?.() ?? 'notes'}`, name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}
