import { dirname, resolve } from 'node:path';
import type { ExportDeclaration, ImportDeclaration, Node, SourceFile, StringLiteral } from 'typescript/ast';
import type { Symbol } from 'typescript/sync';
import { foldersAbove, isPlatform, statOf, withSlashes } from '../typescript/files.js';
import { ts } from '../typescript/api.js';
import type { View } from '../typescript/view.js';

/** Stands for every export of a module, where a name could. */
export const EVERYTHING = '*';

/** One place where a file names another module. */
export interface Import {
  specifier: string;
  module?: Symbol;
  /** The files that declare the module. */
  files: string[];
  /** The package.json files that led to them. */
  manifests: string[];
  /** The exports that the file's own declarations can use. */
  used: string[];
  /** The exports that it only passes on, by their new names, or `EVERYTHING` for `export *`. */
  passed: Map<string, string> | typeof EVERYTHING;
}

/** The imports and re-exports of a file. */
export function importsOf(view: View, name: string): Import[] {
  return view.memo(readImports, name);
}

function readImports(view: View, name: string): Import[] {
  const file = view.has(name) && !isPlatform(name) ? view.program.getSourceFile(name) : undefined;
  if (!file) return [];
  const literals = (file.imports as readonly StringLiteral[]).filter(({ text }) => text !== 'deep/macro');
  const modules = literals.length > 0 ? view.checker.getSymbolAtLocation(literals) : [];
  const imports = literals.map(({ text: specifier, parent }, index): Import => {
    const module = modules[index];
    const files = module?.declarations.map((handle) => view.fileOf(handle)) ?? [];
    const owners = specifier.startsWith('.') ? [] : files.slice(0, 1);
    if (specifier.startsWith('#')) owners.push(name);
    const manifests = owners.flatMap((owner) => view.memo(manifestOf, dirname(owner)));
    return { specifier, module, files, manifests, used: usedBy(parent), passed: passedBy(parent) };
  });
  const referenced = { specifier: '', files: referencedBy(file), manifests: [] };
  return [...imports, { ...referenced, used: [EVERYTHING], passed: new Map() }];
}

function manifestOf(_: View, folder: string): string[] {
  const manifests = [folder, ...foldersAbove(folder)].map((above) => `${above}/package.json`);
  return manifests.filter((manifest) => statOf(manifest)).slice(0, 1);
}

function referencedBy({ fileName, referencedFiles }: SourceFile): string[] {
  const files = referencedFiles.map((reference) =>
    withSlashes(resolve(dirname(fileName), reference.fileName)),
  );
  return files.filter((file) => statOf(file));
}

/** Inside `declare module`, an export belongs to a module other than the file, and counts as a use. */
function isReexport(node: Node | undefined): node is ExportDeclaration {
  return node?.kind === ts.SyntaxKind.ExportDeclaration && node.parent.kind === ts.SyntaxKind.SourceFile;
}

function usedBy(statement: Node | undefined): string[] {
  if (isReexport(statement)) return [];
  if (statement?.kind !== ts.SyntaxKind.ImportDeclaration) return [EVERYTHING];
  const { name, namedBindings } = (statement as ImportDeclaration).importClause ?? {};
  // A default import may be the whole of a CommonJS module.
  if (name || namedBindings?.kind !== ts.SyntaxKind.NamedImports) return [EVERYTHING];
  return namedBindings.elements.map((element) => (element.propertyName ?? element.name).text);
}

function passedBy(statement: Node | undefined): Import['passed'] {
  if (!isReexport(statement)) return new Map();
  const clause = statement.exportClause;
  if (!clause) return EVERYTHING;
  if (clause.kind === ts.SyntaxKind.NamespaceExport) return new Map([[clause.name.text, EVERYTHING]]);
  return new Map(clause.elements.map(({ name, propertyName }) => [name.text, (propertyName ?? name).text]));
}
