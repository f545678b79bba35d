import { writeFileSync } from 'node:fs';
import ts from 'typescript';
import transformer from 'typia/lib/transform';

/** Runs typia's transformer, as ts-patch would, and writes a .js file beside each source. */
export function compileWithTypia(sources) {
  const program = ts.createProgram(sources, {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    types: [],
  });
  const addDiagnostic = ({ messageText }) => {
    throw new Error(`typia: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  };
  const before = [(transformer.default ?? transformer)(program, {}, { addDiagnostic })];
  for (const source of sources)
    program.emit(program.getSourceFile(source), (file, text) => writeFileSync(file, text), undefined, false, {
      before,
    });
}
