import { dirname, resolve } from 'node:path';
import type { SourceFile, StringLiteral } from 'typescript/ast';
import {
  foldersAbove,
  isDeclarationFile,
  isInstalled,
  isLib,
  isPlatform,
  statOf,
  withSlashes,
} from './files.js';
import { traitsOf } from './traits.js';
import type { View } from './view.js';

/** One import of a file. */
interface Import {
  specifier: string;
  /** The files that declare the module, and the package.json that led to them. */
  files: string[];
}

function manifestOf(_: View, folder: string): string[] {
  const manifests = [folder, ...foldersAbove(folder)].map((above) => `${above}/package.json`);
  return manifests.filter((manifest) => statOf(manifest)).slice(0, 1);
}

function readImports(view: View, name: string): Import[] {
  const file = view.has(name) && !isPlatform(name) ? view.program.getSourceFile(name) : undefined;
  if (!file) return [];
  const literals = (file.imports as readonly StringLiteral[]).filter(({ text }) => text !== 'deep/macro');
  const modules = literals.length > 0 ? view.checker.getSymbolAtLocation(literals) : [];
  const imports = literals.map(({ text: specifier }, index) => {
    const files = modules[index]?.declarations.map((handle) => view.fileOf(handle)) ?? [];
    const isBare = files.length > 0 && !specifier.startsWith('.');
    return { specifier, files: isBare ? [...files, ...view.memo(manifestOf, dirname(files[0]))] : files };
  });
  return [...imports, { specifier: '', files: referencedBy(file) }];
}

function referencedBy({ fileName, referencedFiles }: SourceFile): string[] {
  return referencedFiles.map((reference) => withSlashes(resolve(dirname(fileName), reference.fileName)));
}

/** An ambient interface shows among the declarations of the types that it changes. The `hiding` files' aliases don't. */
function readAmbientFiles(view: View): { ambient: string[]; hiding: string[] } {
  const ambient = view.files.filter((file) => !isLib(file) && !isInstalled(file) && traitsOf(file).isAmbient);
  return { ambient, hiding: ambient.filter((file) => isDeclarationFile(file) || traitsOf(file).hasAliases) };
}

/**
 * The files that the types in `file` may rest on. A type doesn't show the aliases, re-exports and values that
 * went into it, so this follows every import from the files that declare its parts.
 */
export function dependenciesOf(
  view: View,
  file: string,
  declaring: Set<string>,
  unrelated: Set<string>,
): string[] {
  const { ambient, hiding } = view.memo(readAmbientFiles, undefined);
  const ownImports = view.memo(readImports, file).filter(({ specifier }) => !unrelated.has(specifier));
  const reached = new Set([
    ...[...declaring, ...hiding].filter((name) => name !== file),
    ...ownImports.flatMap(({ files }) => files),
  ]);
  // If another file leads back to this one, it may need any of its imports.
  for (const name of reached) {
    for (const { files } of view.memo(readImports, name)) for (const imported of files) reached.add(imported);
  }
  return [...new Set([...reached, ...ambient])].filter((name) => name !== file && !isLib(name));
}
