import { resolve } from 'node:path';
import type { Basis, Inputs } from '../contract/basis.js';
import { Observations } from '../typescript/observations.js';
import { withRunningChecker } from '../typescript/process.js';
import type { Project } from '../projects/project.js';

/** A project that was asked about a file, and the test of whether its answer still holds. */
export interface Witnessed {
  project: Project;
  holds(): boolean;
}

/** The basis of what some projects have said about a file. `likely` are the files that it most plainly rests on. */
export function basisOf(file: string, likely: string[], witnesses: Witnessed[]): Basis {
  const projects = witnesses.map(({ project }) => project);
  const holds = (): boolean =>
    withRunningChecker((api) => witnesses.every((one) => one.project.api === api && one.holds())) ?? false;
  return {
    holds,
    inputs: () => joined(projects.map((project) => project.inputs())),
    isCurrent() {
      if (holds()) withRunningChecker(() => projects.forEach((project) => project.prepare(file, likely)));
      if (!holds()) return false;
      for (const project of projects) project.markServed(file);
      return true;
    },
  };
}

/** The basis of a failure to get as far as a program. It is worth trying again at any time. */
export function basisOfFailure(...seen: Observations[]): Basis {
  return { inputs: () => joined([Observations.inputsOf(seen)]), isCurrent: () => false, holds: () => false };
}

function joined(all: Inputs[]): Inputs {
  if (all.length === 1 && process.platform !== 'win32') return all[0];
  const join = (key: keyof Inputs): string[] =>
    [...new Set(all.flatMap((one) => one[key]))].map((path) => resolve(path));
  return { files: join('files'), folders: join('folders'), missing: join('missing') };
}
