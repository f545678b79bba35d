import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { API, ParsedCommandLine } from 'typescript/sync';
import { changedSince, foldersAbove, stampOf, statOf, withSlashes } from './files.js';

/** A tsconfig file, as it was when it was last read. */
export interface Config {
  path: string;
  parsed: ParsedCommandLine;
  /** The files that it includes. */
  members: Set<string>;
  /** The stamps of the file and of those that it extends. */
  stamps: Map<string, string>;
  /** The first error of syntax in those files. */
  syntaxError?: string;
  readAt: number;
}

/** The tsconfig that governs a file. */
interface Governance {
  /** Unset if there is none in any folder above the file. */
  config?: Config;
  /** The tsconfig files that were read to find that out. */
  consulted: string[];
}

const configs = new Map<string, Config>();

/** Finds the nearest tsconfig that includes a file, through `references` too, or else the nearest of all. */
export function configFor(api: API, file: string): Governance {
  const visited = new Map<string, Config>();
  const search = (path: string): Config | undefined => {
    if (visited.has(path) || !statOf(path)?.isFile()) return undefined;
    const config = currentConfig(api, path, file);
    visited.set(path, config);
    if (config.members.has(file)) return config;
    for (const reference of referencesOf(config)) {
      const found = search(reference);
      if (found) return found;
    }
    return undefined;
  };

  let nearest: Config | undefined;
  let including: Config | undefined;
  for (const folder of foldersAbove(file)) {
    including = search(withSlashes(join(folder, 'tsconfig.json')));
    if (including) break;
    // A solution file has no files, and no settings worth having, of its own.
    const seen = [...visited.values()];
    nearest ??= seen.find(({ members }) => members.size > 0) ?? seen[0];
  }
  const consulted = [...visited.values()].flatMap(({ stamps }) => [...stamps.keys()]);
  return { config: including ?? nearest, consulted };
}

function referencesOf({ parsed }: Config): string[] {
  const references = parsed.projectReferences ?? [];
  return references.map(({ path }) => (path.endsWith('.json') ? path : `${path}/tsconfig.json`));
}

/** The tsconfig files of the projects that one refers to, at any remove, with the files that they extend. */
export function referencedFiles(api: API, config: Config): string[] {
  const paths = new Set(referencesOf(config));
  const files: string[] = [];
  for (const path of paths) {
    if (!statOf(path)?.isFile()) continue;
    const referenced = currentConfig(api, path);
    files.push(...referenced.stamps.keys());
    for (const next of referencesOf(referenced)) paths.add(next);
  }
  return files;
}

function currentConfig(api: API, path: string, file?: string): Config {
  const known = configs.get(path);
  if (!known || [...known.stamps].some(([name, stamp]) => stampOf(name) !== stamp))
    return readConfig(api, path);
  const mayBeNew = file && !known.members.has(file) && changedSince(file, known.readAt);
  return mayBeNew ? readConfig(api, path) : known;
}

/** Reads a tsconfig and lists its files anew. The result is the same object as before if nothing differs. */
export function readConfig(api: API, path: string): Config {
  const readAt = Date.now();
  const stamps = new Map<string, string>();
  const [syntaxError] = readChain(api, path, stamps);
  const parsed = api.parseConfigFile(path);
  const known = configs.get(path);
  const isSame = known && JSON.stringify(known.parsed) === JSON.stringify(parsed);
  const config = isSame
    ? known
    : { path, parsed, members: new Set<string>(parsed.fileNames), stamps, readAt };
  configs.set(path, Object.assign(config, { stamps, syntaxError, readAt }));
  return config;
}

/** Stamps a tsconfig and those that it extends, and gives their errors of syntax. */
function readChain(api: API, path: string, stamps: Map<string, string>): string[] {
  if (stamps.has(path)) return [];
  stamps.set(path, stampOf(path));
  if (!statOf(path)) return [];
  const { config, error } = api.readConfigFile(path);
  if (error) return [`${path}: ${error.text}`];
  return [(config as { extends?: unknown } | undefined)?.extends].flat().flatMap((base) => {
    const found = typeof base === 'string' ? resolveBase(base, path) : undefined;
    return found ? readChain(api, withSlashes(found), stamps) : [];
  });
}

function resolveBase(specifier: string, from: string): string | undefined {
  if (specifier.startsWith('.') || isAbsolute(specifier)) {
    const path = resolve(dirname(from), specifier);
    return path.endsWith('.json') || statOf(path)?.isFile() ? path : `${path}.json`;
  }
  for (const candidate of [specifier, `${specifier}/tsconfig.json`]) {
    try {
      const path = createRequire(from).resolve(candidate);
      if (path.endsWith('.json')) return path;
    } catch {
      // The next spelling may resolve. If none does, TypeScript reports it.
    }
  }
  return undefined;
}

const CANNOT_READ_FILE = 5083;
const FILE_NOT_FOUND = 6053;

/** Why a tsconfig's settings can't be known, if so. Settings that TypeScript 7 has dropped are no reason. */
export function configError({ path, parsed, syntaxError }: Config): string | undefined {
  const error = parsed.errors.find(({ code }) => code === CANNOT_READ_FILE || code === FILE_NOT_FOUND);
  return syntaxError ?? (error && `${error.fileName ?? path}: ${error.text}`);
}

/** The folders below which a tsconfig's `include` looks for files. */
export function includedFolders({ path, parsed }: Config): string[] {
  const { include, files } = (parsed.raw ?? {}) as { include?: unknown; files?: unknown };
  const patterns = Array.isArray(include) ? include : files ? [] : ['.'];
  const bases = patterns.map((pattern) =>
    `${pattern}`.replace('${configDir}', '.').replace(/[^/]*[*?].*/, ''),
  );
  return bases.map((base) => withSlashes(resolve(dirname(path), base)));
}
