import { resolve } from 'node:path';
import type { SourceFile } from 'typescript/ast';
import type { API, Type } from 'typescript/sync';
import type { Rules } from '../../../runtime/src/types.js';
import { faults, type Fault } from '../catalogue.js';
import type { SourceText } from '../diagnostics.js';
import type { ShapeTable } from '../shapes/edges.js';
import type { Diagnostic, Span } from '../types.js';
import { configError, configFor, type Config } from './config.js';
import { defectsOf } from './defects.js';
import { dependenciesOf } from './dependencies.js';
import { isInstalled, isPlatform, isTypeScript, statOf, withSlashes } from './files.js';
import { exportedType, typeOfCall } from './locate.js';
import { withChecker } from './process.js';
import type { Project } from './project.js';
import { projectFor } from './projects.js';
import { tagsIn } from './tag-comments.js';
import type { View } from './view.js';
import { walk } from './walk.js';

/** A type as the emitter needs it. */
export interface ReadType {
  /** As TypeScript prints it. */
  text: string;
  table: ShapeTable;
}

/** What the checker has found out for one file. */
export interface Reading {
  /** One for each question, unless there are errors. */
  types: ReadType[];
  diagnostics: Diagnostic[];
  dependencies: string[];
}

/** One type that is wanted. */
interface Question {
  span: Span;
  rules?: Rules;
  find(view: View, file: SourceFile): Type | Fault;
}

/** Everything that is wanted of one file. */
interface Inquiry {
  source: SourceText;
  /** The name by which TypeScript knows the file. */
  file: string;
  questions: Question[];
  /** The specifiers of the imports that have no bearing on the questions. */
  unrelated: Set<string>;
}

type Answer = Reading & { isUnresolved: boolean };

/** Reads the type at each of a file's calls. */
export function readCallTypes(
  source: SourceText,
  calls: (Span & { rules?: Rules })[],
  unrelated: Set<string>,
): Reading {
  // TypeScript's offsets don't count a byte-order mark.
  const shift = source.text.startsWith('\uFEFF') ? 1 : 0;
  const questions = calls.map(({ start, end, rules }): Question => ({
    span: { start, end },
    rules,
    find: (view, file) => typeOfCall(view, file, { start: start - shift, end: end - shift }),
  }));
  return read(source, questions, unrelated);
}

/** Reads some of the types that a file exports. */
export function readExportedTypes(source: SourceText, names: string[]): Reading {
  const questions = names.map((name): Question => ({
    span: spanOfName(source, name),
    find: (view, file) => exportedType(view, file, name),
  }));
  return read(source, questions, new Set());
}

/** Where a file declares a name or else first has it, or the file's start. */
export function spanOfName({ text }: SourceText, name: string): Span {
  const word = `(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`;
  const match =
    new RegExp(`(?<=(?:interface|type|class|enum)\\s+)${word}`).exec(text) ?? new RegExp(word).exec(text);
  return match ? { start: match.index, end: match.index + name.length } : { start: 0, end: 0 };
}

function read(source: SourceText, questions: Question[], unrelated: Set<string>): Reading {
  // The script of a Vue or Svelte component, say, comes under a name that TypeScript wouldn't read.
  const file = withSlashes(isTypeScript(source.file) ? source.file : `${source.file}.ts`);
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
  const isDoubtful = answer.diagnostics.length > 0 || project.isBehind(answer.dependencies);
  return isDoubtful && project.sweep() ? ask() : answer;
}

function answerFrom(view: View, { source, file, questions, unrelated }: Inquiry): Answer {
  const answer: Answer = { types: [], diagnostics: [], dependencies: [], isUnresolved: false };
  const sourceFile = view.program.getSourceFile(file) as SourceFile;
  const declaring = new Set<string>();
  for (const { span, rules, find } of questions) {
    const type = find(view, sourceFile);
    if ('mend' in type) {
      answer.diagnostics.push(source.diagnose(type, span));
      continue;
    }
    const walked = view.memo(walk, type);
    answer.types.push(walked);
    for (const name of walked.files) declaring.add(name);
    for (const [defect, path] of defectsOf(walked, rules?.ignore)) {
      const isPlaced = 'diagnostic' in defect;
      answer.diagnostics.push(
        isPlaced ? defect.diagnostic : source.diagnose(defect.fault(walked.text, path), span),
      );
      answer.isUnresolved ||= !isPlaced && Boolean(defect.isUnresolved);
    }
  }
  answer.dependencies = dependenciesOf(view, file, declaring, unrelated);
  const tagged = [file, ...answer.dependencies.filter((name) => declaring.has(name) || !isInstalled(name))];
  answer.diagnostics = [
    ...new Set([...tagged.flatMap((name) => tagErrorsIn(view, name)), ...answer.diagnostics]),
  ];
  return answer;
}

function tagErrorsIn(view: View, name: string): Diagnostic[] {
  const file = view.has(name) && !isPlatform(name) ? view.program.getSourceFile(name) : undefined;
  return file ? tagsIn(file).diagnostics : [];
}
