import type { SourceFile } from 'typescript/ast';
import type { Rules } from '../../../runtime/src/index.js';
import type { Fault } from '../diagnostics/catalogue.js';
import type { SourceText } from '../diagnostics/diagnostics.js';
import type { ShapeTable } from '../shapes/edges.js';
import type { Diagnostic, Span } from '../contract/compilation.js';
import { dependenciesOf } from '../dependencies/dependencies.js';
import { isInstalled, isPlatform } from '../typescript/files.js';
import { syntaxWarningsIn } from '../typescript/syntax-errors.js';
import { tagsIn } from '../reader/tags/comments.js';
import type { View } from '../typescript/view.js';
import { readType, type Located, type TypeReading } from '../reader/read.js';

/** A type as the emitter needs it. */
export interface ReadType {
  /** As TypeScript prints it. */
  text: string;
  table: ShapeTable;
}

/** What one state of a program says about one file. */
export interface Answer {
  /** One for each question, unless there are errors. */
  types: ReadType[];
  diagnostics: Diagnostic[];
  dependencies: string[];
  /** Whether a type failed to resolve. */
  isUnresolved: boolean;
}

/** One type that is wanted. */
export interface Question {
  span: Span;
  rules?: Rules;
  find(view: View, file: SourceFile): Located | Fault;
}

/** Everything that is wanted of one file. */
export interface Inquiry {
  source: SourceText;
  /** The name by which TypeScript knows the file. */
  file: string;
  questions: Question[];
  /** The specifiers of the imports that have no bearing on the questions. */
  unrelated: Set<string>;
}

/** Answers one file's questions from one state of the program. */
export function answerFrom(view: View, { source, file, questions, unrelated }: Inquiry): Answer {
  const sourceFile = view.program.getSourceFile(file) as SourceFile;
  const types: TypeReading[] = [];
  const faulty = questions.flatMap((question) => {
    const located = question.find(view, sourceFile);
    if ('mend' in located) return [source.diagnose(located, question.span)];
    const reading = readType(view, located, question.rules, (fault, severity) =>
      source.diagnose(fault, question.span, severity),
    );
    types.push(reading);
    return reading.diagnostics;
  });

  const declaring = new Set([...new Set(types.map(({ files }) => files))].flatMap((files) => [...files]));
  const dependencies = dependenciesOf(view, file, declaring, unrelated);
  const tagged = [file, ...dependencies.filter((name) => declaring.has(name) || !isInstalled(name))];
  const own = [...declaring].filter((name) => name !== file && !isInstalled(name) && !isPlatform(name));
  const diagnostics = new Set([
    ...tagged.flatMap((name) => tagErrorsIn(view, name)),
    ...own.flatMap((name) => view.memo(syntaxWarningsIn, name)),
    ...faulty,
  ]);
  const isUnresolved = faulty.some(({ code }) => code === 'UNRESOLVED_TYPE');
  return { types, diagnostics: [...diagnostics], dependencies, isUnresolved };
}

function tagErrorsIn(view: View, name: string): Diagnostic[] {
  const file = view.has(name) && !isPlatform(name) ? view.program.getSourceFile(name) : undefined;
  return file ? tagsIn(file).diagnostics : [];
}
