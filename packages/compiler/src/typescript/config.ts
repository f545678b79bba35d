import { join } from 'node:path';
import type { API, ParsedCommandLine } from 'typescript/sync';
import { observing } from './disk.js';
import { foldersAbove, statOf, withSlashes } from './files.js';
import { Observations } from './observations.js';

/** A tsconfig file, as it was when it was last read. */
export interface Config {
  path: string;
  parsed: ParsedCommandLine;
  /** The files that it includes. */
  members: Set<string>;
  /** The file itself, and those that it extends. */
  files: string[];
  /** The first error of syntax in those files. */
  syntaxError?: string;
  /** What reading it, and listing its members, saw of the disk. */
  observations: Observations;
}

/** The tsconfig that governs a file. */
interface Governance {
  /** Unset if there is none in any folder above the file. */
  config?: Config;
  /** The tsconfig files that were read, or looked for, to find that out. */
  consulted: string[];
}

const configs = new Map<string, Config>();

/** Finds the nearest tsconfig that includes a file, through `references` too, or else the nearest of all. */
export function configFor(api: API, file: string): Governance {
  const visited = new Map<string, Config>();
  const absent: string[] = [];
  const search = (path: string): Config | undefined => {
    if (visited.has(path)) return undefined;
    if (!statOf(path)?.isFile()) return void absent.push(path);
    const config = configAt(api, path, file);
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
  const consulted = [...absent, ...[...visited.values()].flatMap(({ files }) => files)];
  return { config: including ?? nearest, consulted };
}

function referencesOf({ parsed }: Config): string[] {
  const references = parsed.projectReferences ?? [];
  return references.map(({ path }) => (path.endsWith('.json') ? path : `${path}/tsconfig.json`));
}

/** Listing a tsconfig's folders anew is left to `updatedConfig`, unless it could change the answer for this file. */
function configAt(api: API, path: string, file: string): Config {
  const known = configs.get(path);
  if (!known || known.observations.differs(known.files)) return readConfig(api, path);
  return known.members.has(file) && !configError(known) ? known : updatedConfig(api, path);
}

/** A tsconfig that has been read before, as it is now. The result is the same object as before if nothing differs. */
export function updatedConfig(api: API, path: string): Config {
  const known = configs.get(path) as Config;
  const { edited, moved } = known.observations.sweep();
  return edited.length + moved.length > 0 ? readConfig(api, path) : known;
}

function readConfig(api: API, path: string): Config {
  const observations = new Observations();
  const parsed = observing(observations, () => api.parseConfigFile(path));
  const files = observations.filesRead();
  const [syntaxError] = files.flatMap((file) => {
    const { error } = api.readConfigFile(file);
    return error ? `${file}: ${error.text}` : [];
  });
  const known = configs.get(path);
  const isSame = known && JSON.stringify(known.parsed) === JSON.stringify(parsed);
  const config = isSame ? known : { path, parsed, members: new Set<string>(parsed.fileNames) };
  const current = Object.assign(config, { observations, files, syntaxError });
  configs.set(path, current);
  return current;
}

const CANNOT_READ_FILE = 5083;
const FILE_NOT_FOUND = 6053;

/** Why a tsconfig's settings can't be known, if so. Settings that TypeScript 7 has dropped are no reason. */
export function configError({ path, parsed, syntaxError }: Config): string | undefined {
  const error = parsed.errors.find(({ code }) => code === CANNOT_READ_FILE || code === FILE_NOT_FOUND);
  return syntaxError ?? (error && `${error.fileName ?? path}: ${error.text}`);
}
