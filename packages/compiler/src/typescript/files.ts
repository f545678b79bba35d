import { readFileSync, statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';

/** A path as TypeScript writes it. */
export function withSlashes(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}

/** What is known of a file, or `undefined` if it can't be reached. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The stamp of a file that doesn't exist. */
export const MISSING = 'missing';

/** A text that changes whenever the file does. */
export function stampOf(path: string, stats = statOf(path)): string {
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}` : MISSING;
}

/** Whether a file is so new that another write could leave its stamp as it is, since file clocks move in steps. */
export function isFresh(stats: Stats | undefined): boolean {
  if (!stats) return false;
  const step = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  return Math.abs(Date.now() - stats.ctimeMs) <= step;
}

/** A file's text, or `undefined` if it can't be read. */
export function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** The folders that hold a path, the nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** Whether TypeScript takes a file of this name for its own. */
export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

/** Whether a file is a `.d.ts` file. */
export function isDeclarationFile(path: string): boolean {
  return /\.d\.[cm]?ts$/.test(path);
}

/** Whether a file belongs to an installed package. A linked workspace package doesn't. */
export function isInstalled(path: string): boolean {
  return path.includes('/node_modules/');
}

/** Whether a file is one of TypeScript's own `lib` files. */
export function isLib(path: string): boolean {
  return /\/@typescript\/typescript-[^/]+\/lib\/lib\./.test(path);
}

/** Whether a file declares what the language, the browser or Node provides. */
export function isPlatform(path: string): boolean {
  return isLib(path) || /\/node_modules\/(@types\/node|undici-types|@typescript\/lib-[^/]+)\//.test(path);
}
