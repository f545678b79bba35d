import { resolve } from 'node:path';
import type { API } from 'typescript/sync';
import type { Basis } from '../contract/basis.js';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import { hasError, type SourceText } from '../diagnostics/diagnostics.js';
import { basisOf, basisOfFailure, type Witnessed } from '../dependencies/basis.js';
import { moduleOfComponent } from '../typescript/components.js';
import { configError, configFor } from '../typescript/config.js';
import { dependOn, fileBehind, nameOfComponent } from '../typescript/disk.js';
import { isTypeScript, statOf, withSlashes } from '../typescript/files.js';
import { withChecker } from '../typescript/process.js';
import { projectFor } from '../projects/projects.js';
import { answerFrom, type Answer, type Inquiry, type Question } from './answer.js';

/** What the checker has found out for one file. */
export type Reading = Omit<Answer, 'isUnresolved'> & { basis: Basis };

/** What the syntax of a file tells the checker. */
export interface Hints {
  /** The specifiers of the imports that have no bearing on the calls. */
  unrelated: Set<string>;
  hasJsx: boolean;
  /** Whether the text is a whole Vue or Svelte component. */
  isComponent?: boolean;
}

/** An inquiry, with the file as TypeScript is to see it. */
interface Subject extends Inquiry {
  text: string;
  /** The name under which a tsconfig may include it. */
  member: string;
}

/** Answers the questions about a file's text, from the disk as it is now. */
export function read(source: SourceText, questions: Question[], hints: Hints): Reading {
  const subject = subjectOf(source, questions, hints);
  try {
    return withChecker((api) => {
      const { reading, isDoubtful, witnesses } = inquire(api, subject);
      const hasMoved = isDoubtful && witnesses.filter(({ project }) => project.sweep()).length > 0;
      return hasMoved ? inquire(api, subject).reading : reading;
    });
  } catch (error) {
    return refusal(subject, faults.checkerFailed((error as Error).message), basisOfFailure());
  }
}

function subjectOf(
  source: SourceText,
  questions: Question[],
  { unrelated, hasJsx, isComponent }: Hints,
): Subject {
  const path = withSlashes(source.file);
  const text = (isComponent ? moduleOfComponent(path, source.text) : source.text).replace(/^\uFEFF/, '');
  // A script that a host has cut out of a component, say, comes under a name that TypeScript wouldn't read.
  const member = isTypeScript(path) ? path : nameOfComponent(path);
  const file = hasJsx && !member.endsWith('.tsx') ? `${path}.tsx` : member;
  return { source, questions, unrelated, text, member, file };
}

function refusal({ source, questions }: Subject, fault: Fault, basis: Basis): Reading {
  const span = questions[0]?.span ?? { start: 0, end: 0 };
  return {
    types: [],
    diagnostics: [source.diagnose(fault, span)],
    dependencies: basis.inputs().files,
    basis,
  };
}

/** One attempt. It is doubtful if a change on disk that hasn't been taken in yet may be the cause of its outcome. */
function inquire(
  api: API,
  subject: Subject,
): { reading: Reading; isDoubtful: boolean; witnesses: Witnessed[] } {
  const { config, consulted } = configFor(api, subject.member);
  const error = config && configError(config);
  if (error) {
    const reading = refusal(subject, faults.invalidConfig(error), basisOfFailure(config.observations));
    return { reading, isDoubtful: false, witnesses: [] };
  }

  const witnesses: Witnessed[] = [];
  const ask = (lenient: boolean): Answer => {
    const project = projectFor(api, subject.member, config, lenient);
    return project.program.withText(subject.file, subject.text, (view) => {
      dependOn(consulted);
      witnesses.push({ project, holds: project.witness(view, subject.file) });
      return answerFrom(view, subject);
    });
  };
  const strict = ask(false);
  const lenient = strict.isUnresolved ? ask(true) : strict;
  const answer = lenient.isUnresolved ? strict : lenient;

  const configFiles = witnesses.flatMap(({ project }) => project.program.configFiles);
  const likely = [...new Set([...consulted, ...configFiles, ...answer.dependencies.map(fileBehind)])];
  const reading: Reading = {
    types: answer.types,
    diagnostics: answer.diagnostics.map((one) => ({ ...one, file: fileBehind(one.file) })),
    dependencies: likely
      .filter((path) => !consulted.includes(path) || statOf(path))
      .map((path) => resolve(path)),
    basis: basisOf(subject.member, likely, witnesses),
  };
  const isBehind = witnesses.some(({ project }) => project.program.observations.differs(likely));
  return { reading, isDoubtful: isBehind || hasError(strict.diagnostics), witnesses };
}
