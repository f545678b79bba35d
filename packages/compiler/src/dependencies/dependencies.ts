import { isDeclarationFile, isInstalled, isLib } from '../typescript/files.js';
import { EVERYTHING, importsOf, type Import } from './imports.js';
import { traitsOf } from '../typescript/traits.js';
import type { View } from '../typescript/view.js';

/** An ambient interface shows among the declarations of the types that it changes. The `hiding` files' aliases don't. */
function readAmbientFiles(view: View): { ambient: string[]; hiding: string[] } {
  const ambient = view.files.filter((file) => !isLib(file) && !isInstalled(file) && traitsOf(file).isAmbient);
  return { ambient, hiding: ambient.filter((file) => isDeclarationFile(file) || traitsOf(file).hasAliases) };
}

/** A file's `export *` statements, and which of them each export comes through. Its own exports come through none. */
function readStars(view: View, file: string): { all: Import[]; byName: Map<string, Import[]> } {
  const { api, checker } = view;
  const all = importsOf(view, file).filter(({ passed, module }) => passed === EVERYTHING && module);
  const byName = new Map<string, Import[]>();
  if (all.length === 0) return { all, byName };
  api.batch(...all.map(({ module }) => checker.getExportsOfModule.gen(module!))).forEach((exports, index) => {
    for (const { name } of exports) byName.set(name, [...(byName.get(name) ?? []), all[index]]);
  });
  for (const { name } of checker.getSymbolOfSourceFile(file)?.getExports().values() ?? [])
    byName.set(name, []);
  return { all, byName };
}

/** A file's named re-exports, by the names that it gives them. */
function readReexports(view: View, file: string): Map<string, [from: Import, name: string]> {
  return new Map(
    importsOf(view, file).flatMap((from) =>
      from.passed === EVERYTHING ? [] : Array.from(from.passed, ([as, name]) => [as, [from, name]]),
    ),
  );
}

/** Follows imports by name, so that a type from an index file doesn't depend on all else that it exports. */
class Trail {
  readonly files = new Set<string>();
  readonly #entered = new Set<string>();
  readonly #exports = new Map<string, [file: string, name: string]>();

  constructor(readonly view: View) {}

  /** Notes that any declaration of a file may count. */
  enter(file: string): void {
    if (this.#entered.has(file)) return;
    this.#entered.add(file);
    this.files.add(file);
    for (const from of importsOf(this.view, file)) if (from.used.length > 0) this.take(from, from.used);
  }

  /** Notes that some exports of a module count. */
  take({ files, manifests }: Import, names: string[]): void {
    for (const file of [...files, ...manifests]) this.files.add(file);
    for (const file of files) for (const name of names) this.#exports.set(`${name} ${file}`, [file, name]);
  }

  /** Follows all that has been noted to its end. */
  finish(): void {
    for (const [file, name] of this.#exports.values()) {
      this.enter(file);
      const reexports = this.view.memo(readReexports, file);
      const stars = this.view.memo(readStars, file);
      const named = name === EVERYTHING ? reexports.values() : [reexports.get(name)];
      for (const reexport of named) if (reexport) this.take(reexport[0], [reexport[1]]);
      // A name that none of them has may be added to any.
      for (const star of stars.byName.get(name) ?? stars.all) this.take(star, [name]);
    }
  }
}

/**
 * The files that the types in `file` may rest on. A type doesn't show the aliases, re-exports and values that
 * went into it, so this follows the imports of the files that declare its parts.
 */
export function dependenciesOf(
  view: View,
  file: string,
  declaring: Set<string>,
  unrelated: Set<string>,
): string[] {
  const { ambient, hiding } = (view.onDisk ?? view).memo(readAmbientFiles, undefined);
  const trail = new Trail(view);
  // If another file leads back to this one, it may need any of its imports, and the trail enters it then.
  for (const name of [...declaring, ...hiding]) if (name !== file) trail.enter(name);
  for (const from of importsOf(view, file)) {
    if (!unrelated.has(from.specifier)) trail.take(from, from.used.length > 0 ? from.used : [EVERYTHING]);
  }
  trail.finish();
  return [...new Set([...trail.files, ...ambient])].filter((name) => name !== file && !isLib(name));
}
