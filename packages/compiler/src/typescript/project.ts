import { dirname } from 'node:path';
import type { API, CreateSnapshotProgramParams, Snapshot, SyntheticProjectId } from 'typescript/sync';
import { includedFolders, readConfig, referencedFiles, type Config } from './config.js';
import { Detours } from './detours.js';
import { isDeclarationFile, isTypeScript, listSources, readText } from './files.js';
import { compilerOptionsFor } from './options.js';
import { View } from './view.js';
import { Watched } from './watched.js';

/** What a program is made of. */
export interface Plan {
  config: Config | undefined;
  /** Set for the files of one folder that no tsconfig includes. */
  strayFolder: string | undefined;
  lenient: boolean;
}

/** At most one part in this many of a build goes into looking for changes that no file has asked about. */
const SWEEP_SHARE = 20;

/** A TypeScript program that is kept in step with the disk. */
export class Project {
  /** The tsconfig as the program was last loaded from it. */
  config: Config | undefined;
  /** The other projects' tsconfig files that have a say in the program. */
  configFiles: string[] = [];
  loadedAt = 0;
  #snapshot!: Snapshot;
  #id!: SyntheticProjectId;
  #parameters!: CreateSnapshotProgramParams;
  #view!: View;
  #watched!: Watched;
  /** The files that were served since the last sweep. */
  readonly #served = new Set<string>();
  #sweepDueAt = 0;

  constructor(
    readonly api: API,
    readonly plan: Plan,
  ) {
    this.load();
  }

  /** Reads everything anew. */
  load(): void {
    const { api, plan } = this;
    this.loadedAt = performance.now();
    const startedAt = Date.now();
    this.config = plan.config && readConfig(api, plan.config.path);
    const folder = plan.strayFolder ?? dirname((this.config as Config).path);
    const rootFiles = rootsOf(this.config, plan.strayFolder);
    this.#watched = new Watched(this.config ? includedFolders(this.config) : []);
    this.#watched.add(rootFiles);
    this.configFiles = [];
    this.#dependOn(this.config ? referencedFiles(api, this.config) : []);
    this.#parameters = {
      rootFiles,
      compilerOptions: compilerOptionsFor(this.config, folder, plan.lenient),
      options: { projectReferences: this.config?.parsed.projectReferences },
    };
    this.#create(startedAt);
    if (plan.lenient) this.#takeDetours(startedAt);
  }

  #dependOn(configFiles: string[]): void {
    this.configFiles = [...new Set([...this.configFiles, ...configFiles])];
    this.#watched.addSignposts(configFiles);
  }

  #create(startedAt: number): void {
    const snapshot = this.api.createSnapshot({ createPrograms: [this.#parameters] });
    this.#id = snapshot.operation.createdPrograms[0].id;
    this.#adopt(snapshot, startedAt);
  }

  /** Each detour may lead to new files, which may need detours of their own. */
  #takeDetours(startedAt: number): void {
    const detours = new Detours(this.api, this.config);
    while (detours.extend(this.#view)) {
      const { compilerOptions, options } = this.#parameters;
      const moduleResolver = detours.resolver(compilerOptions ?? {});
      this.#parameters = { ...this.#parameters, options: { ...options, moduleResolver } };
      this.#create(startedAt);
    }
    this.#dependOn(detours.consulted);
  }

  #adopt(snapshot: Snapshot, startedAt: number): void {
    // The old snapshot goes last, so that the new one could take over its parsed files.
    this.#snapshot?.dispose();
    this.#snapshot = snapshot;
    this.#view = this.#viewOf(snapshot);
    this.#watched.add(this.#view.files, startedAt);
  }

  #viewOf(snapshot: Snapshot, overlaid?: string): View {
    return new View(this.api, snapshot.getProject(this.#id)!, overlaid, overlaid ? this.#view : undefined);
  }

  /**
   * Catches up with the disk before a file is served. Looking at every file each time would make a build
   * quadratic, so that is done when a file comes a second time, which means a new build, or after a while.
   */
  prepare(file: string): void {
    const isDue = this.#served.has(file) || performance.now() > this.#sweepDueAt;
    if (isDue || this.#watched.differs([file])) this.sweep();
    this.#served.add(file);
  }

  /** Whether any of these files has changed since the program read it. */
  isBehind(files: string[]): boolean {
    return this.#watched.differs(files);
  }

  /** Takes in every change on disk, and says whether there was any. */
  sweep(): boolean {
    const startedAt = Date.now();
    const before = performance.now();
    const change = this.#watched.sweep();
    const cost = performance.now() - before;
    if (change === 'layout') this.load();
    else if (change.edited.length > 0) {
      const fileNotifications = { changed: change.edited };
      this.#adopt(this.#snapshot.update({ fileNotifications, ensurePrograms: true }), startedAt);
    }
    this.#served.clear();
    this.#sweepDueAt = performance.now() + cost * SWEEP_SHARE;
    return change === 'layout' || change.edited.length > 0;
  }

  /** Whether a file is in the program. */
  has(file: string): boolean {
    return this.#view.has(file);
  }

  /** Runs `work` on the program with `text` as the text of `file`. No other file's turn sees that text. */
  withText<T>(file: string, text: string, work: (view: View) => T): T {
    const isMember = this.has(file);
    if (isMember && this.#view.program.getSourceFile(file)?.text === text) return work(this.#view);
    const rootFiles = [...(this.#parameters.rootFiles ?? []), file];
    const snapshot = this.#snapshot.update({
      fileSystem: { kind: 'layer', files: { [file]: text.replace(/\p{Surrogate}/gu, '\uFFFD') } },
      reconfigurePrograms: isMember ? undefined : [{ ...this.#parameters, id: this.#id, rootFiles }],
      ensurePrograms: true,
    });
    const result = work(this.#viewOf(snapshot, file));
    snapshot.dispose();
    return result;
  }

  /** Frees the program. */
  dispose(): void {
    this.#snapshot.dispose();
  }
}

/** Strays get the project's declaration files, and each other's company so that one program serves them all. */
function rootsOf(config: Config | undefined, strayFolder: string | undefined): string[] {
  const members: string[] = config?.parsed.fileNames ?? [];
  if (strayFolder === undefined) return members;
  const neighbours = listSources(strayFolder)
    .filter(isTypeScript)
    .map((name) => `${strayFolder}/${name}`);
  const importsDeep = (file: string): boolean => /['"]deep(\/macro)?['"]/.test(readText(file) ?? '');
  const strays = neighbours.filter((file) => isDeclarationFile(file) || importsDeep(file));
  return [...new Set([...members.filter(isDeclarationFile), ...strays])];
}
