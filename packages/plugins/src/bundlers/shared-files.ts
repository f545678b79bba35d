import { dirname, join } from 'node:path';
import { cacheFolder, writeOnce } from '../expansion/cache-files.js';
import { relativeSpecifier, type Sharing } from './sharing.js';

/** Keeps shared modules as files, which a module that comes out of a disk cache can still import. */
export function shareAsFiles(
  root: string,
  importer: string,
  onWritten: (file: string) => void,
): Sharing | undefined {
  // The build's root is tried first, so that the packages of a monorepo share one folder.
  const folder = cacheFolder(root) ?? cacheFolder(dirname(importer));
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
