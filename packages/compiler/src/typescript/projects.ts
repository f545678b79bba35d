import { dirname } from 'node:path';
import type { API } from 'typescript/sync';
import type { Config } from './config.js';
import { Project, type Plan } from './project.js';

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
    if (isMember || project.has(file)) return project;
  }
  const stray = open(api, file, { config, strayFolder: dirname(file), lenient });
  // Loading reads the tsconfig anew, which may show that the file has been moved in, along with its folder.
  return stray.config?.members.has(file) ? projectFor(api, file, stray.config, lenient) : stray;
}

function open(api: API, file: string, plan: Plan): Project {
  const projects = projectsOf.get(api) ?? new Map<string, Project>();
  projectsOf.set(api, projects);
  const key = JSON.stringify([plan.config?.path, plan.strayFolder, plan.lenient]);
  const known = projects.get(key);
  if (known && known.config !== plan.config) known.load();
  const project = known ?? new Project(api, plan);
  projects.delete(key);
  projects.set(key, project);
  if (projects.size > MAX_PROJECTS) {
    const [[oldestKey, oldest]] = projects;
    projects.delete(oldestKey);
    oldest.dispose();
  }
  project.prepare(file);
  return project;
}
