import { resolve } from 'node:path';
import type { API } from 'typescript/sync';
import type { Rules } from '../../../runtime/src/index.js';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import { hasError, type SourceText } from '../diagnostics/diagnostics.js';
import type { Routine } from '../contract/request.js';
import type { Span } from '../contract/compilation.js';
import {
  answerFrom,
  type Answer,
  type Inquiry,
  type Question,
  type Reading,
  type ReadType,
} from './answer.js';
import { configError, configFor, type Config } from '../typescript/config.js';
import { isTypeScript, statOf, withSlashes } from '../typescript/files.js';
import { exportedType, typeOfCall } from './locate.js';
import { withChecker } from '../typescript/process.js';
import type { Project } from '../typescript/project.js';
import { projectFor } from '../typescript/projects.js';

export type { Reading, ReadType };

/** What the syntax of a file tells the checker. */
interface Hints {
  /** The specifiers of the imports that have no bearing on the calls. */
  unrelated: Set<string>;
  hasJsx: boolean;
}

/** Reads the type at each of a file's calls. */
export function readCallTypes(
  source: SourceText,
  calls: (Span & { routine: Routine; rules?: Rules })[],
  hints: Hints,
): Reading {
  // TypeScript's offsets don't count a byte-order mark.
  const shift = source.text.startsWith('\uFEFF') ? 1 : 0;
  const questions = calls.map(({ start, end, routine, rules }): Question => ({
    span: { start, end },
    rules,
    find: (view, file) => typeOfCall(view, file, { start: start - shift, end: end - shift }, routine),
  }));
  return read(source, questions, hints);
}

/** Reads some of the types that a file exports. */
export function readExportedTypes(source: SourceText, names: string[]): Reading {
  const questions = names.map((name): Question => ({
    span: spanOfName(source, name),
    find: (view, file) => exportedType(view, file, name),
  }));
  return read(source, questions, { unrelated: new Set(), hasJsx: false });
}

/** Where a file declares a name or else first has it, or the file's start. */
export function spanOfName({ text }: SourceText, name: string): Span {
  const word = `(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`;
  const match =
    new RegExp(`(?<=(?:interface|type|class|enum)\\s+)${word}`).exec(text) ?? new RegExp(word).exec(text);
  return match ? { start: match.index, end: match.index + name.length } : { start: 0, end: 0 };
}

function read(source: SourceText, questions: Question[], { unrelated, hasJsx }: Hints): Reading {
  // The script of a Vue or Svelte component, say, comes under a name that TypeScript wouldn't read.
  const isReadable = hasJsx ? source.file.endsWith('.tsx') : isTypeScript(source.file);
  const file = withSlashes(isReadable ? source.file : `${source.file}.${hasJsx ? 'tsx' : 'ts'}`);
  const refusal = (fault: Fault): Reading => {
    const span = questions[0]?.span ?? { start: 0, end: 0 };
    return { types: [], diagnostics: [source.diagnose(fault, span)], dependencies: [] };
  };
  try {
    return withChecker((api) => {
      const { config, consulted } = configFor(api, file);
      const error = config && configError(config);
      const reading = error
        ? refusal(faults.invalidConfig(error))
        : inquire(api, config, { source, file, questions, unrelated });
      const dependencies = new Set([...consulted.filter((path) => statOf(path)), ...reading.dependencies]);
      return { ...reading, dependencies: Array.from(dependencies, (path) => resolve(path)) };
    });
  } catch (error) {
    return refusal(faults.checkerFailed((error as Error).message));
  }
}

/** Tries harder before it gives up on a type that doesn't resolve: with lenient options, then with a fresh start. */
function inquire(api: API, config: Config | undefined, inquiry: Inquiry): Reading {
  const startedAt = performance.now();
  const tried: Project[] = [];
  let failure: Answer | undefined;
  for (const lenient of [false, true]) {
    const project = projectFor(api, inquiry.file, tried[0]?.config ?? config, lenient);
    const answer = answerFreshly(project, inquiry);
    if (!answer.isUnresolved) return answer;
    failure ??= answer;
    tried.push(project);
  }
  // What was missing may have been installed since, in a place that nothing watches.
  for (const project of tried.filter(({ loadedAt }) => loadedAt < startedAt)) {
    project.load();
    const answer = answerFreshly(project, inquiry);
    if (!answer.isUnresolved) return answer;
  }
  return failure as Answer;
}

/** An answer that rests on no file that has changed since the program read it. */
function answerFreshly(project: Project, inquiry: Inquiry): Answer {
  const text = inquiry.source.text.replace(/^\uFEFF/, '');
  const ask = (): Answer => {
    const answer = project.withText(inquiry.file, text, (view) => answerFrom(view, inquiry));
    return { ...answer, dependencies: [...answer.dependencies, ...project.configFiles] };
  };
  const answer = ask();
  const isDoubtful = hasError(answer.diagnostics) || project.isBehind(answer.dependencies);
  return isDoubtful && project.sweep() ? ask() : answer;
}
