import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { SharedModule } from '../../../compiler/src/types.js';
import { findUp } from '../find-up.js';

/** A shared file never changes, and one that looks new makes a watcher build a second time. */
const LONG_AGO = new Date('2000-01-01T00:00:00Z');

/**
 * A folder for shared modules as files, which a module that comes out of a disk cache can still import.
 * It is beside an installed `deep`, so that `deep/runtime` resolves from it; the build's root is tried first,
 * so that the packages of a monorepo share one. Without a writable one, routines stay in their files.
 */
export function sharedFolder(root: string, file: string): string | undefined {
  const installed = findUp(root, 'node_modules/deep') ?? findUp(dirname(file), 'node_modules/deep');
  if (!installed) return undefined;
  const folder = join(dirname(installed), '.cache', 'deep');
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

/** The specifier by which `importer` reaches a shared module. */
export function sharedSpecifier(folder: string, importer: string, id: string): string {
  const path = relative(dirname(importer), join(folder, `${id}.mjs`));
  // On Windows, a path on another drive has no relative form.
  return (isAbsolute(path) ? path : `./${path}`).replaceAll(sep, '/');
}

/** Writes a shared module whole or not at all, since builds may run side by side, and returns its path. */
export function writeShared(folder: string, { id, code }: SharedModule): string {
  const path = join(folder, `${id}.mjs`);
  if (!existsSync(path)) {
    const draft = `${path}.${randomUUID()}`;
    writeFileSync(draft, code);
    utimesSync(draft, LONG_AGO, LONG_AGO);
    renameSync(draft, path);
  }
  return path;
}
