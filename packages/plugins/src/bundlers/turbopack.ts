// Turbopack has no plugins, and runs loaders in workers that come and go. So each module is made to depend on its
// whole project. The loader is quick where nothing has changed, and Turbopack goes no further if its output is the same.
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Inputs } from '../../../compiler/src/index.js';
import { cacheFolder, writeOnce } from '../expansion/cache-files.js';
import { Ledger } from '../expansion/ledger.js';
import { hash, type Outcome } from '../expansion/outcome.js';
import type { LoaderContext } from './loader-context.js';

/** A project's inputs, by who watches them. */
interface Division {
  /** For Turbopack, which watches a folder with all that is below it. */
  trees: string[];
  files: string[];
  /** For this worker: what is installed or outside the app, and folders that hold packages or build output. */
  polled: string[];
}

const ledger = new Ledger();
const divisions = new WeakMap<Inputs, Division>();

/** Tells Turbopack what a module rests on. */
export function declareToTurbopack(context: LoaderContext, outcome: Outcome): void {
  const { compilation } = outcome;
  // Turbopack notes the variables that a loader reads. This one differs in each run, so no run trusts the last one's.
  void process.env.NEXT_PRIVATE_START_TIME;
  const inputs = compilation.inputs();
  const division = divisions.get(inputs) ?? divide(inputs, context.rootContext);
  const isNew = !divisions.has(inputs);
  divisions.set(inputs, division);
  for (const tree of division.trees) context.addContextDependency(tree);
  for (const file of [...compilation.dependencies, ...division.files]) context.addDependency(file);

  // Turbopack sees nothing outside the project, so a temporary file wouldn't do.
  const folder = context.mode === 'development' ? cacheFolder(context.rootContext, 'signals') : undefined;
  if (folder === undefined) return;
  const signal = join(folder, hash(context.rootContext));
  writeOnce(signal, '');
  context.addDependency(signal);
  const raise = (): void => attempt(() => writeFileSync(signal, `${process.pid} ${Date.now()}`));
  if (isNew) poll(division.polled, raise);
  // Turbopack looks at the dependencies only after the loader has run, and misses a change in between.
  ledger.record(outcome.file, outcome.file, outcome.source, outcome.options);
  ledger.watch(raise);
}

function divide({ files, folders, missing }: Inputs, root: string): Division {
  const isOwn = (path: string): boolean =>
    path.startsWith(root + sep) && !path.includes(`${sep}node_modules${sep}`);
  const listed = new Set(folders);
  const isTree = (folder: string): boolean =>
    listed.has(folder) && isOwn(folder) && subfoldersOf(folder).every(isTree);
  const covered = new Set(folders.filter(isTree));
  const uncovered = files.filter((file) => !covered.has(dirname(file)));
  return {
    trees: [...covered].filter((folder) => !covered.has(dirname(folder))),
    files: uncovered.filter(isOwn),
    polled: [
      ...uncovered.filter((file) => !isOwn(file)),
      ...folders.filter((one) => !covered.has(one)),
      ...missing,
    ],
  };
}

function subfoldersOf(folder: string): string[] {
  const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries
    .filter((entry) => entry.isDirectory() || entry.isSymbolicLink())
    .map(({ name }) => join(folder, name));
}

const MIN_PAUSE_MS = 300;
const PAUSE_MS_PER_PATH = 0.3;
const stamps = new Map<string, number | undefined>();

function stampOf(path: string): number | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false })?.ctimeMs);
}

/** Calls `raise` whenever any of some paths changes, from now on. */
function poll(paths: string[], raise: () => void): void {
  const isPolling = stamps.size > 0;
  for (const path of paths) if (!stamps.has(path)) stamps.set(path, stampOf(path));
  const wait = (): void => void setTimeout(look, MIN_PAUSE_MS + stamps.size * PAUSE_MS_PER_PATH).unref();
  const look = (): void => {
    const changed = [...stamps].filter(([path, stamp]) => stampOf(path) !== stamp);
    for (const [path] of changed) stamps.set(path, stampOf(path));
    if (changed.length > 0) raise();
    wait();
  };
  if (!isPolling && stamps.size > 0) wait();
}

/** A path may be gone by now, which the next run of the loader will see. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
