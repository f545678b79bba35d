import { faults } from '../diagnostics/catalogue.js';
import { SourceText } from '../diagnostics/diagnostics.js';
import type { Diagnostic } from '../contract/compilation.js';
import type { View } from './view.js';

/**
 * A warning if a file's syntax is broken. TypeScript reads what it can of such a file, and a bundler never
 * sees one that holds only types. It is no error, since an older TypeScript may accept the file.
 */
export function syntaxWarningsIn(view: View, name: string): Diagnostic[] {
  const [error] = view.program.getSyntacticDiagnostics(name);
  if (!error) return [];
  const source = new SourceText(name, view.program.getSourceFile(name)!.text);
  return [source.diagnose(faults.brokenTypes(error.text), { start: error.pos, end: error.end }, 'warning')];
}
