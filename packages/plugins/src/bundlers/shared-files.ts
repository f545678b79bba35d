import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findUp } from '../project/find-up.js';
import { relativeSpecifier, type Sharing } from './sharing.js';

/** A shared file never changes, and one that looks new makes a watcher build a second time. */
const LONG_AGO = new Date('2000-01-01T00:00:00Z');

/** Keeps shared modules as files, which a module that comes out of a disk cache can still import. */
export function shareAsFiles(
  root: string,
  importer: string,
  onWritten: (file: string) => void,
): Sharing | undefined {
  const folder = sharedFolder(root, importer);
  if (folder === undefined) return undefined;
  const pathOf = (id: string): string => join(folder, `${id}.mjs`);
  return {
    specifier: (id) => relativeSpecifier(importer, pathOf(id)),
    publish(expansion) {
      for (const { id, code } of expansion.modules) {
        writeOnce(pathOf(id), code);
        onWritten(pathOf(id));
      }
      return expansion.code;
    },
  };
}

/**
 * It is beside an installed `deep`, so that `deep/runtime` resolves from it; the build's root is tried first,
 * so that the packages of a monorepo share one. Without a writable one, routines stay in their files.
 */
function sharedFolder(root: string, file: string): string | undefined {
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

/** Writes a file whole or not at all, since builds may run side by side. */
function writeOnce(path: string, code: string): void {
  if (existsSync(path)) return;
  const draft = `${path}.${randomUUID()}`;
  writeFileSync(draft, code);
  utimesSync(draft, LONG_AGO, LONG_AGO);
  renameSync(draft, path);
}
