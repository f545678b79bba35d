import { dirname, isAbsolute, relative, sep } from 'node:path';
import type { Expansion } from '../expansion/expand.js';

/** A way for a loader, which can't make modules of its own, to give many files one copy of a routine. */
export interface Sharing {
  /** The specifier by which the file imports a shared module. */
  specifier(id: string): string;
  /** Makes the modules that the file imports loadable, and gives its final code. */
  publish(expansion: Expansion): string;
}

/** The specifier by which `importer` reaches `file`. */
export function relativeSpecifier(importer: string, file: string): string {
  const path = relative(dirname(importer), file);
  // On Windows, a path on another drive has no relative form.
  return (isAbsolute(path) ? path : `./${path}`).replaceAll(sep, '/');
}
