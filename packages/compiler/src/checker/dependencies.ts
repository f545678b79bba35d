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
  const literals = file.imports as readonly StringLiteral[];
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

function readAmbientFiles(view: View): string[] {
  return view.files.filter((file) => !isLib(file) && !isInstalled(file) && traitsOf(file).isAmbient);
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
  const ambient = view.memo(readAmbientFiles, undefined);
  const reached = new Set([file, ...declaring, ...ambient.filter(isDeclarationFile)]);
  for (const name of reached) {
    for (const { specifier, files } of view.memo(readImports, name)) {
      if (specifier === 'deep/macro' || (name === file && unrelated.has(specifier))) continue;
      for (const imported of files) reached.add(imported);
    }
  }
  return [...new Set([...reached, ...ambient])].filter((name) => name !== file && !isLib(name));
}
