import { resolve } from 'node:path';
import { readTypes } from './checker/script.js';
import { TEXT_ALONE, type Basis } from './contract/basis.js';
import type { Compilation, CompileOptions } from './contract/compilation.js';
import { hasError, SourceText } from './diagnostics/diagnostics.js';
import { rewrite, writeRoutines } from './modules/rewrite.js';
import { MACRO } from './syntax/macro-imports.js';
import { findUses } from './syntax/script.js';

/** Whether a file may import the macro. This is all that the other files of a build cost. */
export function mentionsMacro(source: string): boolean {
  return source.includes(MACRO);
}

/** Works out how to expand the macro in one file, or gives `undefined` if the file doesn't import it. */
export function compile(
  file: string,
  text: string,
  options: CompileOptions = {},
): (Compilation & Basis) | undefined {
  const script = mentionsMacro(text) ? findUses(new SourceText(resolve(file), text)) : undefined;
  if (!script) return undefined;
  if (Array.isArray(script)) return { ...UNCHANGED, ...TEXT_ALONE, diagnostics: script, dependencies: [] };

  const { types, diagnostics, dependencies, basis } = readTypes(script);
  if (hasError(diagnostics)) return { ...UNCHANGED, ...basis, diagnostics, dependencies };

  const routines = writeRoutines(script, types, options);
  const rewritten = rewrite(script, types, routines, options);
  return { ...rewritten, ...basis, diagnostics: [...diagnostics, ...rewritten.diagnostics], dependencies };
}

/** What comes of a file that has errors. */
const UNCHANGED = { edits: [], hoisted: { at: 0, code: '' }, modules: [], explanations: [] };
