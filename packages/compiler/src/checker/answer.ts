import type { SourceFile } from 'typescript/ast';
import type { Rules } from '../../../runtime/src/index.js';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import type { SourceText } from '../diagnostics/diagnostics.js';
import type { ShapeTable } from '../shapes/edges.js';
import type { Diagnostic, Span } from '../contract/compilation.js';
import { defectsOf } from '../reader/defects.js';
import { dependenciesOf } from '../dependencies/dependencies.js';
import { isInstalled, isPlatform } from '../typescript/files.js';
import type { Located } from './locate.js';
import { missingNameIn } from '../reader/swallowed.js';
import { syntaxWarningsIn } from '../typescript/syntax-errors.js';
import { tagsIn } from '../reader/tag-comments.js';
import type { View } from '../typescript/view.js';
import { walk, type Walked } from '../reader/walk.js';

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
  const types: Walked[] = [];
  const faulty = questions.flatMap((question) => {
    const located = question.find(view, sourceFile);
    if ('mend' in located) return [source.diagnose(located, question.span)];
    const walked = view.memo(walk, located.type);
    types.push(walked);
    return faultsOf(view, located, walked, question.rules).map((fault) =>
      'severity' in fault ? fault : source.diagnose(fault, question.span),
    );
  });

  const declaring = new Set([...new Set(types)].flatMap(({ files }) => [...files]));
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

/** Why no routine can be written for a type. A fault that has no place of its own is told at the call. */
function faultsOf(
  view: View,
  { type, written }: Located,
  walked: Walked,
  rules?: Rules,
): (Fault | Diagnostic)[] {
  const missing = missingNameIn(view, written);
  if (missing) return [faults.unresolvedType(written[0].getText().replace(/\s+/g, ' '), '', missing)];
  if (written.length === 0 && type.isErrorType()) return [faults.unresolvedArgument()];
  return Array.from(defectsOf(walked, rules?.ignore), ([defect, path]) =>
    'diagnostic' in defect ? defect.diagnostic : defect.fault(walked.text, path),
  );
}

function tagErrorsIn(view: View, name: string): Diagnostic[] {
  const file = view.has(name) && !isPlatform(name) ? view.program.getSourceFile(name) : undefined;
  return file ? tagsIn(file).diagnostics : [];
}
