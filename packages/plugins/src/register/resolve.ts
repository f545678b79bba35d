import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import * as maps from 'resolve.exports';
import { emitSettings } from '../../../compiler/src/index.js';
import { manifestOf } from '../project/manifest.js';

const RELATIVE = /^\.\.?(\/|$)/;

const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;

/** The conditions under which `require` reads a package's maps. */
export const requireConditions = [
  'node',
  'require',
  'module-sync',
  ...Array.from(flags.matchAll(/(?:^| )(?:-C|--conditions)[= ](\S+)/g), ([, name]) => name),
];

/** The file that a TypeScript module means by `./user.js`, `./user`, `./models` or `#user`, if it is one of the project's. */
export function sourceFile(specifier: string, importer: string, conditions: string[]): string | undefined {
  if (RELATIVE.test(specifier)) return candidatesFor(join(dirname(importer), specifier)).find(isFile);
  return mappedPaths(specifier, importer, conditions)
    .flatMap((path) => [...sourcePathsOf(path, importer), path])
    .flatMap(candidatesFor)
    .find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** As in TypeScript, a source wins over the output that an earlier build may have left beside it. */
function candidatesFor(path: string): string[] {
  const built = /^(.*)\.([cm]?)jsx?$/.exec(path);
  if (built) return [`${built[1]}.${built[2]}ts`, `${built[1]}.tsx`];
  const withExtensions = (stem: string): string[] =>
    ['ts', 'tsx', 'js'].map((extension) => `${stem}.${extension}`);
  return [path, ...withExtensions(path), ...withExtensions(join(path, 'index'))];
}

/** Where the importer's own package sends a specifier, by `imports` or by its own name, be there a file or not. */
function mappedPaths(specifier: string, importer: string, conditions: string[]): string[] {
  const manifest = manifestOf(importer);
  const isOwnName = `${specifier}/`.startsWith(`${manifest?.name}/`);
  if (!manifest || !(isOwnName || specifier.startsWith('#'))) return [];
  try {
    const read = isOwnName ? maps.exports : maps.imports;
    const targets: string[] = read(manifest as maps.Package, specifier, { conditions, unsafe: true }) ?? [];
    return targets
      .filter((target) => RELATIVE.test(target))
      .map((target) => resolve(manifest.folder, target));
  } catch {
    // The map has no such entry, as Node will go on to say.
    return [];
  }
}

/** For a path in tsconfig's `outDir`, the paths that it may be built from. */
function sourcePathsOf(path: string, importer: string): string[] {
  const { outDir, rootDirs } = emitSettings(importer);
  const inside = outDir && relative(outDir, path);
  return inside && !inside.startsWith('..') && !isAbsolute(inside)
    ? rootDirs.map((root) => join(root, inside))
    : [];
}
