import { dirname } from 'node:path';
import type { API, CreateSnapshotProgramParams, Snapshot, SyntheticProjectId } from 'typescript/sync';
import type { Config } from '../typescript/config.js';
import { Detours } from './detours.js';
import { dependOn, examine, listFolder, observing } from '../typescript/disk.js';
import { isDeclarationFile, isTypeScript } from '../typescript/files.js';
import { Observations } from '../typescript/observations.js';
import { compilerOptionsFor } from '../typescript/options.js';
import { importsDeep } from '../typescript/traits.js';
import { View } from '../typescript/view.js';

/** What a program is made of. */
export interface Plan {
  config: Config | undefined;
  /** Set for the files of one folder that no tsconfig includes. */
  strayFolder: string | undefined;
  lenient: boolean;
}

/** A TypeScript program, and all that it has seen of the disk. It can take in edits and new members, but no other change. */
export class Program {
  readonly observations = new Observations();
  view!: View;
  /** The tsconfig files that have a say in it, those of other projects included. */
  readonly configFiles: string[];
  #snapshot!: Snapshot;
  #id!: SyntheticProjectId;
  #parameters!: CreateSnapshotProgramParams;
  readonly #detours: Detours | undefined;

  constructor(
    readonly api: API,
    public plan: Plan,
  ) {
    const { config, strayFolder, lenient } = plan;
    this.#detours = lenient ? new Detours(api, config) : undefined;
    observing(this.observations, () => {
      dependOn(config?.files ?? []);
      this.#parameters = {
        rootFiles: rootsOf(plan),
        compilerOptions: compilerOptionsFor(config, strayFolder ?? dirname((config as Config).path), lenient),
        options: { projectReferences: config?.parsed.projectReferences },
      };
      this.#create();
      this.#takeDetours([]);
    });
    this.configFiles = this.observations
      .filesRead()
      .filter((file) => file.endsWith('.json') && !file.endsWith('/package.json') && !this.view.has(file));
  }

  #create(): void {
    const snapshot = this.api.createSnapshot({ createPrograms: [this.#parameters] });
    this.#id = snapshot.operation.createdPrograms[0].id;
    this.#adopt(snapshot);
  }

  /** Each detour may lead to new files, which may need detours of their own. Says whether any was taken. */
  #takeDetours(edited: string[]): boolean {
    if (!this.#detours?.extend(this.view, edited)) return false;
    const { compilerOptions, options } = this.#parameters;
    const moduleResolver = this.#detours.resolver(compilerOptions ?? {});
    this.#parameters = { ...this.#parameters, options: { ...options, moduleResolver } };
    this.#create();
    this.#takeDetours([]);
    return true;
  }

  #adopt(snapshot: Snapshot): void {
    // The old snapshot goes last, so that the new one could take over its parsed files.
    this.#snapshot?.dispose();
    this.#snapshot = snapshot;
    this.view = new View(this.api, snapshot.getProject(this.#id)!);
  }

  /**
   * Reads some of its files again, and adds the `created` members of a tsconfig that is otherwise as it was.
   * Says whether it has kept to the detours that it had.
   */
  takeIn(edited: string[], created: string[], config: Config | undefined): boolean {
    this.plan = { ...this.plan, config };
    return observing(this.observations, () => {
      if (created.length > 0) this.#parameters = { ...this.#parameters, rootFiles: rootsOf(this.plan) };
      const snapshot = this.#snapshot.update({
        fileNotifications: { changed: edited, created },
        reconfigurePrograms: created.length > 0 ? [{ ...this.#parameters, id: this.#id }] : undefined,
        ensurePrograms: true,
      });
      this.#adopt(snapshot);
      return !this.#takeDetours(edited);
    });
  }

  /** Runs `work` on the program with `text` as the text of `file`. No other file's turn sees that text. */
  withText<T>(file: string, text: string, work: (view: View) => T): T {
    return observing(this.observations, () => {
      const isMember = this.view.has(file);
      if (isMember && this.view.program.getSourceFile(file)?.text === text) return work(this.view);
      const rootFiles = [...(this.#parameters.rootFiles ?? []), file];
      const snapshot = this.#snapshot.update({
        fileSystem: { kind: 'layer', files: { [file]: text.replace(/\p{Surrogate}/gu, '\uFFFD') } },
        reconfigurePrograms: isMember ? undefined : [{ ...this.#parameters, id: this.#id, rootFiles }],
        ensurePrograms: true,
      });
      const result = work(new View(this.api, snapshot.getProject(this.#id)!, file, this.view));
      snapshot.dispose();
      return result;
    });
  }

  /** Frees the program. */
  dispose(): void {
    this.#snapshot.dispose();
  }
}

/** Strays get the project's declaration files, and each other's company so that one program serves them all. */
function rootsOf({ config, strayFolder }: Plan): string[] {
  const members: string[] = config?.parsed.fileNames ?? [];
  if (strayFolder === undefined) return members;
  const strays = listFolder(strayFolder)
    .files.filter((name) => isTypeScript(name) && !name.startsWith('.'))
    .map((name) => `${strayFolder}/${name}`)
    .filter((file) => isDeclarationFile(file) || examine(file, importsDeep));
  return [...new Set([...members.filter(isDeclarationFile), ...strays])];
}
