import { dirname } from 'node:path';
import { ts } from './api.js';
import { configFor, type Config } from './config.js';
import { foldersAbove, isDeclarationFile, withSlashes } from './files.js';
import { withChecker } from './process.js';

/** What `tsc` would make of a file, and where it would put it. */
export interface EmitSettings {
  /** Whether the output is CommonJS, in a package with no `type`. */
  isCommonJS: boolean;
  outDir?: string;
  /** The folders that `outDir` may mirror, the likeliest first. The default depends on TypeScript's version. */
  rootDirs: string[];
}

/** Reads the settings from the tsconfig that governs a file. */
export function emitSettings(file: string): EmitSettings {
  const { config } = withChecker((api) => configFor(api, withSlashes(file)));
  if (!config) return { isCommonJS: false, rootDirs: [] };
  const { CommonJS, Node16, NodeNext } = ts.ModuleKind;
  const { module = 0, outDir, rootDir } = config.parsed.options;
  return {
    isCommonJS: module === CommonJS || (module >= Node16 && module <= NodeNext),
    outDir,
    get rootDirs() {
      return rootDir ? [rootDir] : [...commonFolder(config), dirname(config.path)];
    },
  };
}

function commonFolder({ parsed }: Config): string[] {
  const sources: string[] = parsed.fileNames.filter((name) => !isDeclarationFile(name));
  const holdsAll = (folder: string): boolean => sources.every((name) => name.startsWith(`${folder}/`));
  return sources.length > 0 ? foldersAbove(sources[0]).filter(holdsAll).slice(0, 1) : [];
}
