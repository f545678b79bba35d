// A file can change the types in another in just three ways: the other imports it, at some remove; it augments a
// module; or it declares something global. So a change spreads up the imports, from an augmentation to all that its
// module may re-export, and from a global file to every file.
import { dirname, join } from 'node:path';
import type { Node, SourceFile } from 'typescript/ast';
import { ts } from '../typescript/api.js';
import { isInstalled, isLib, isPlatform, readText, withSlashes } from '../typescript/files.js';
import { mayRegister } from '../typescript/traits.js';
import type { View } from '../typescript/view.js';

/** What one file gives to a program. */
interface Vertex {
  /** Unset for an installed file, any edit of which is taken to reach every file. */
  text?: string;
  isGlobal: boolean;
  /** The files behind each of its imports. */
  imports: string[][];
  /** The files of the modules that it augments. */
  augmented: string[];
}

/** The files of a program, in its order. */
export type Graph = Map<string, Vertex>;

/** Installed files are too many to parse a second time, so they all count as global. */
const INSTALLED: Vertex = { isGlobal: true, imports: [], augmented: [] };

/** The graph of a program. `known` has the files whose text and imports are sure not to have changed. */
export function graphOf(view: View, known: Graph = new Map()): Graph {
  const unknown = view.files.filter((file) => !known.has(file));
  const foreign = (file: string): boolean => isLib(file) || isInstalled(file);
  const names = [...unknown.filter((file) => !foreign(file)), ...reachingOut(view, unknown.filter(foreign))];
  const sources = view.api.batch(
    ...names.map((name) => view.program.getSourceFile.gen(name)),
  ) as SourceFile[];
  const imports = importedFiles(view, sources);
  const read = new Map(names.map((name, at) => [name, vertexOf(sources[at], imports[at])]));
  return new Map(view.files.map((file) => [file, known.get(file) ?? read.get(file) ?? INSTALLED]));
}

function vertexOf(source: SourceFile, imports: string[][]): Vertex {
  const { fileName, text, externalModuleIndicator, moduleAugmentations } = source;
  if (isInstalled(fileName)) return { ...INSTALLED, imports };
  const isScript = !externalModuleIndicator && !fileName.endsWith('.json');
  const isUMD = /\bas\s+namespace\b/.test(text);
  const isGlobal = isScript || isUMD || !moduleAugmentations.every(isSpecifier) || mayRegister(text);
  return { text, isGlobal, imports, augmented: imports.slice(source.imports.length).flat() };
}

/** The name of an augmentation is either a specifier or the word `global`. */
function isSpecifier({ kind }: Node): boolean {
  return kind === ts.SyntaxKind.StringLiteral;
}

/** For each of some files, the files behind each of its imports, and then behind each module that it augments. */
export function importedFiles(view: View, sources: SourceFile[]): string[][][] {
  const specifiers = sources.map((source) => [
    ...source.imports,
    ...source.moduleAugmentations.filter(isSpecifier),
  ]);
  const all = specifiers.flat();
  const modules = all.length > 0 ? view.checker.getSymbolAtLocation(all) : [];
  let next = 0;
  return specifiers.map((own) =>
    own.map(() => modules[next++]?.declarations.map((handle) => view.fileOf(handle)) ?? []),
  );
}

const SPECIFIER = /\b(?:from|import|require|module)\s*\(?\s*['"]([^'"\n]+)['"]/g;

/** The installed files that import a file of the user's, as they can by an alias or through a linked package. */
function reachingOut(view: View, installed: string[]): string[] {
  const files = installed.filter((file) => !isPlatform(file));
  if (files.length === 0) return [];
  const resolver = view.api.createModuleResolver(view.program.getCompilerOptions());
  const verdicts = new Map<string, boolean>();
  const leadsOut = (specifier: string, file: string): boolean => {
    if (specifier.startsWith('.')) return !isInstalled(withSlashes(join(file, '..', specifier)));
    const key = `${/.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]} ${specifier}`;
    if (!verdicts.has(key)) {
      const found = resolver.resolveModuleName(specifier, dirname(file)).resolvedModule?.resolvedFileName;
      verdicts.set(key, found !== undefined && !isInstalled(found));
    }
    return verdicts.get(key) as boolean;
  };
  const reaching = files.filter((file) =>
    [...(readText(file) ?? '').matchAll(SPECIFIER)].some(([, specifier]) => leadsOut(specifier, file)),
  );
  resolver.dispose();
  return reaching;
}

/** The files whose types may differ between two states of a program, or `undefined` if those of any may. */
export function reachOfChange(before: Graph, after: Graph): Set<string> | undefined {
  const reached = new Set(reordered(before, after));
  for (const file of before.keys()) if (!after.has(file)) reached.add(file);
  const importers = new Map<string, string[]>();
  for (const [file, vertex] of after) {
    if (!isSame(before.get(file), vertex)) reached.add(file);
    for (const imported of vertex.imports.flat()) {
      if (!importers.get(imported)?.push(file)) importers.set(imported, [file]);
    }
  }
  for (const file of reached) {
    if (before.get(file)?.isGlobal || after.get(file)?.isGlobal) return undefined;
    const augmented = [before, after].flatMap((graph) => withImported(graph, graph.get(file)?.augmented));
    for (const next of [...(importers.get(file) ?? []), ...augmented]) reached.add(next);
  }
  return reached;
}

/** Some files, and all that they import at any remove. */
function withImported(graph: Graph, files: string[] = []): string[] {
  const found = new Set(files);
  for (const file of found) for (const imported of graph.get(file)?.imports.flat() ?? []) found.add(imported);
  return [...found];
}

function isSame(before: Vertex | undefined, after: Vertex): boolean {
  if (before === after || !before) return before === after;
  return before.text === after.text && before.imports.join('\0') === after.imports.join('\0');
}

/** One of each two files that have swapped places, since the order of files decides that of a union's members. */
function reordered(before: Graph, after: Graph): string[] {
  const places = new Map(Array.from(before.keys(), (file, place) => [file, place]));
  const kept = [...after.keys()].filter((file) => places.has(file));
  const overtaken = (files: string[], direction: number): string[] => {
    let furthest = -Infinity;
    return files.filter((file) => {
      const place = (places.get(file) as number) * direction;
      furthest = Math.max(furthest, place);
      return place < furthest;
    });
  };
  const [forwards, backwards] = [overtaken(kept, 1), overtaken(kept.toReversed(), -1)];
  return forwards.length < backwards.length ? forwards : backwards;
}
