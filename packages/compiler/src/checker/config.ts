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
  readAt: number;
}

/** The tsconfig that governs a file. */
export interface Governance {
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
    for (const reference of config.parsed.projectReferences ?? []) {
      const found = search(
        reference.path.endsWith('.json') ? reference.path : `${reference.path}/tsconfig.json`,
      );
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

function currentConfig(api: API, path: string, file: string): Config {
  const known = configs.get(path);
  if (!known || [...known.stamps].some(([name, stamp]) => stampOf(name) !== stamp))
    return readConfig(api, path);
  return !known.members.has(file) && changedSince(file, known.readAt) ? readConfig(api, path) : known;
}

/** Reads a tsconfig and lists its files anew. The result is the same object as before if nothing differs. */
export function readConfig(api: API, path: string): Config {
  const readAt = Date.now();
  const stamps = new Map<string, string>();
  stampChain(api, path, stamps);
  const parsed = api.parseConfigFile(path);
  const known = configs.get(path);
  const isSame = known && JSON.stringify(known.parsed) === JSON.stringify(parsed);
  const config = isSame
    ? known
    : { path, parsed, members: new Set<string>(parsed.fileNames), stamps, readAt };
  configs.set(path, Object.assign(config, { stamps, readAt }));
  return config;
}

function stampChain(api: API, path: string, stamps: Map<string, string>): void {
  if (stamps.has(path)) return;
  stamps.set(path, stampOf(path));
  if (!statOf(path)) return;
  const json = api.readConfigFile(path).config as { extends?: unknown } | undefined;
  for (const base of [json?.extends].flat()) {
    const found = typeof base === 'string' ? resolveBase(base, path) : undefined;
    if (found) stampChain(api, withSlashes(found), stamps);
  }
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

/** Codes from here to 2000 are errors of syntax. */
const FIRST_SYNTAX_ERROR = 1000;
const CANNOT_READ_FILE = 5083;
const FILE_NOT_FOUND = 6053;

/** Why a tsconfig's settings can't be known, if so. Settings that TypeScript 7 has dropped are no reason. */
export function configError({ path, parsed }: Config): string | undefined {
  const error = parsed.errors.find(
    ({ code }) =>
      (code >= FIRST_SYNTAX_ERROR && code < 2000) || code === CANNOT_READ_FILE || code === FILE_NOT_FOUND,
  );
  return error && `${error.fileName ?? path}: ${error.text}`;
}
