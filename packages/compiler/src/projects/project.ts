import type { API } from 'typescript/sync';
import type { Inputs } from '../contract/basis.js';
import { updatedConfig, type Config } from '../typescript/config.js';
import { nameOfComponent } from '../typescript/disk.js';
import { isComponent } from '../typescript/components.js';
import { isInstalled, statOf } from '../typescript/files.js';
import { graphOf, importedFiles, reachOfChange, type Graph } from './graph.js';
import { History } from './history.js';
import { Observations, type Changes } from '../typescript/observations.js';
import { Program, type Plan } from './program.js';
import type { View } from '../typescript/view.js';

/** A sweep of up to this many paths is cheap enough to make for every file. */
const SMALL_SWEEP = 250;
/** A sweep takes about 5 µs a path. These times, for each path, keep it to a small share of a larger build. */
const SWEEP_EVERY_MS = 0.1;
const SWEEP_AFTER_PAUSE_MS = 0.02;

/** A program that is kept in step with the disk, and knows which of its files each change has reached. */
export class Project {
  program: Program;
  /** Set once the program is beyond mending, as after an edit of its tsconfig. A new project takes its place. */
  isObsolete = false;
  readonly #history = new History();
  /** Worked out when first needed, which in a single build is never. */
  #graph: Graph | undefined;
  #inputs: { of: unknown[]; inputs: Inputs } | undefined;
  /** The files that have been served in this build. */
  readonly #served = new Set<string>();
  #sweptAt = 0;
  #servedAt = 0;

  constructor(
    readonly api: API,
    plan: Plan,
  ) {
    this.program = new Program(api, plan);
  }

  /** The tsconfig as the program was loaded from it. */
  get config(): Config | undefined {
    return this.program.plan.config;
  }

  /**
   * Catches up with the disk before a file is served. Looking at every file each time would make a large build
   * quadratic, so that is done when a file comes a second time or after a pause, either of which may mean a new
   * build; every so often; and if one of the `likely` files has changed.
   */
  prepare(file: string, likely: string[]): void {
    const { observations } = this.program;
    const size = observations.sweepSize;
    const now = performance.now();
    const isRepeat = this.#served.has(file);
    if (isRepeat) this.startBuild();
    const hasPaused = now - Math.max(this.#servedAt, this.#sweptAt) > size * SWEEP_AFTER_PAUSE_MS;
    const isDue = size <= SMALL_SWEEP || now - this.#sweptAt > size * SWEEP_EVERY_MS;
    if (isRepeat || hasPaused || isDue || observations.differs(likely)) this.sweep();
  }

  /** Notes that files may now be served once more. */
  startBuild(): void {
    this.#served.clear();
  }

  /** Notes that a file has had its answer. */
  markServed(file: string): void {
    this.#served.add(file);
    this.#servedAt = performance.now();
  }

  /** Takes in every change on disk, and says whether there was any. */
  sweep(): boolean {
    if (this.isObsolete) return true;
    const changes = this.program.observations.sweep();
    this.isObsolete = [...changes.edited, ...changes.moved].some((path) => this.#steersAll(path));
    if (this.isObsolete) return true;
    const config = this.config && updatedConfig(this.api, this.config.path);
    const hasChanged = config !== this.config || changes.edited.length + changes.moved.length > 0;
    if (hasChanged) this.#takeIn(changes, config);
    this.#sweptAt = performance.now();
    return hasChanged;
  }

  /** Whether a path is that of a package or of settings, whose effect no import shows. */
  #steersAll(path: string): boolean {
    const isSettings =
      path.endsWith('/package.json') || (path.endsWith('.json') && !this.program.view.has(path));
    return isSettings || isInstalled(path) || Boolean(this.config?.files.includes(path));
  }

  #takeIn({ edited, moved }: Changes, config: Config | undefined): void {
    const before = this.graph();
    const old = this.program;
    const names = edited.map((file) => (isComponent(file) ? nameOfComponent(file) : file));
    const areEdits = names.every((name) => old.view.has(name)) && edited.every((file) => statOf(file));
    const created = config === this.config ? [] : additionsTo(old.plan, config);
    // Whatever may send an import elsewhere calls for a new program.
    const needsLoad = !created || moved.length > 0 || !areEdits;
    if (needsLoad) {
      this.program = new Program(this.api, { ...old.plan, config });
      old.dispose();
    }
    const keepsImports = !needsLoad && old.takeIn(names, created, config);
    const known = new Map(keepsImports ? before : []);
    for (const name of names) known.delete(name);
    this.#graph = graphOf(this.program.view, known);
    this.#history.record(reachOfChange(before, this.#graph));
    if (!keepsImports) this.#history.loadedAt = this.#history.now;
  }

  /** The program's import graph. */
  graph(): Graph {
    return (this.#graph ??= graphOf(this.program.view));
  }

  /** Gives a test of whether what a view now says about a file still holds, by all that has been swept up. */
  witness(view: View, file: string): () => boolean {
    const history = this.#history;
    const { now } = history;
    if (!view.overlaid) return () => !this.isObsolete && !history.hasChanged([file], now);
    // The graph has neither the imports of a text that isn't on disk, nor the files that only those bring in.
    if (!view.onDisk) return () => !this.isObsolete && history.now === now;
    const files = [file, ...importedFiles(view, [view.program.getSourceFile(file)!]).flat(2)];
    return () => !this.isObsolete && history.loadedAt <= now && !history.hasChanged(files, now);
  }

  /** Everything on disk that the program rests on. */
  inputs(): Inputs {
    const all = [this.program.observations, ...(this.config ? [this.config.observations] : [])];
    const of = all.flatMap((observations) => [observations, observations.version]);
    if (this.#inputs?.of.every((part, at) => part === of[at])) return this.#inputs.inputs;
    this.#inputs = { of, inputs: Observations.inputsOf(all) };
    return this.#inputs.inputs;
  }

  /** Frees the program. */
  dispose(): void {
    this.isObsolete = true;
    this.program.dispose();
  }
}

/** The new members of a program's tsconfig, if it has lost none and its members are the program's roots. */
function additionsTo({ config: old, strayFolder }: Plan, config: Config | undefined): string[] | undefined {
  if (!old || !config || strayFolder !== undefined) return undefined;
  const added = [...config.members].filter((file) => !old.members.has(file));
  return added.length > 0 && old.members.size + added.length === config.members.size ? added : undefined;
}
