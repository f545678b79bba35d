import { dirname } from 'node:path';
import type { API } from 'typescript/sync';
import { updatedConfig, type Config } from '../typescript/config.js';
import { fileBehind } from '../typescript/disk.js';
import { withRunningChecker } from '../typescript/process.js';
import type { Plan } from './program.js';
import { Project } from './project.js';

/** How many programs a checker holds. The one that has gone unused the longest makes room. */
const MAX_PROJECTS = 24;

const projectsOf = new WeakMap<API, Map<string, Project>>();

/** The program in which to read a file, in step with the disk. */
export function projectFor(api: API, file: string, config: Config | undefined, lenient: boolean): Project {
  const isMember = config?.members.has(file);
  // A tsconfig that lists `files` takes in whatever those import.
  const mayBeImported = Boolean((config?.parsed.raw as { files?: string[] } | undefined)?.files?.length);
  if (isMember || mayBeImported) {
    const project = open(api, file, { config, strayFolder: undefined, lenient });
    if (isMember || project.program.view.has(file)) return project;
  }
  return open(api, file, { config, strayFolder: dirname(file), lenient });
}

function open(api: API, file: string, plan: Plan): Project {
  const projects = projectsOf.get(api) ?? new Map<string, Project>();
  projectsOf.set(api, projects);
  const key = JSON.stringify([plan.config?.path, plan.strayFolder, plan.lenient]);
  const known = projects.get(key);
  if (known?.config === plan.config) known?.prepare(file, [fileBehind(file)]);
  else known?.sweep();
  const project = known && !known.isObsolete ? known : load(api, plan);
  // The old program goes last, so that the new one could take over its parsed files.
  if (known !== project) known?.dispose();
  projects.delete(key);
  projects.set(key, project);
  if (projects.size > MAX_PROJECTS) {
    const [[oldestKey, oldest]] = projects;
    projects.delete(oldestKey);
    oldest.dispose();
  }
  project.markServed(file);
  return project;
}

function load(api: API, { config, ...plan }: Plan): Project {
  return new Project(api, { ...plan, config: config && updatedConfig(api, config.path) });
}

/** Takes in every change on disk, so that each result's `holds` is up to date. It starts no checker. */
export function catchUp(): void {
  withRunningChecker((api) => {
    for (const project of projectsOf.get(api)?.values() ?? []) {
      project.startBuild();
      // With the graph at hand, the first edit is as quick as the next.
      if (!project.sweep()) project.graph();
    }
  });
}
