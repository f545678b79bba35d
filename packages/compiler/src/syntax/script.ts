import type { Program } from '@babel/types';
import type { Diagnostic } from '../contract/compilation.js';
import { faults } from '../diagnostics/catalogue.js';
import type { SourceText } from '../diagnostics/diagnostics.js';
import { isComponent, languageOf, scriptBlocksOf, scriptsAlone } from '../typescript/components.js';
import { checkComponent } from './component.js';
import { findMacroImports, type MacroImports, type Report } from './macro-imports.js';
import { isJavaScript, parse, type ParseError } from './parse.js';
import { findSites, type Sites } from './sites.js';
import { wasStripped } from './stripped.js';

/** A file that uses the macro, and where it does. */
export interface Script {
  source: SourceText;
  /** Of a component, its scripts as one program. */
  program: Program;
  imports: MacroImports;
  sites: Sites;
  isJavaScript: boolean;
  /** Whether the text is a whole Vue or Svelte component. */
  isComponent: boolean;
}

/** Finds a file's uses of the macro. Gives the errors if any is a misuse, and `undefined` if there is none. */
export function findUses(source: SourceText): Script | Diagnostic[] | undefined {
  const { file, text } = source;
  const blocks = isComponent(file) ? scriptBlocksOf(file, text) : [];
  const name = blocks.length > 0 ? `${file}.${languageOf(blocks)}` : file;
  const program = parse(name, blocks.length > 0 ? scriptsAlone(text, blocks) : text);
  if (program instanceof Error) return syntaxErrors(source, program);

  const misuses: Diagnostic[] = [];
  const report: Report = (fault, span) => void misuses.push(source.diagnose(fault, span));
  const imports = findMacroImports(program, report);
  const sites = findSites(program, imports, report);
  if (imports.statements.size === 0 && misuses.length === 0) return undefined;
  if (blocks.length > 0) checkComponent(source, blocks, program, imports, report);

  const script = {
    source,
    program,
    imports,
    sites,
    isJavaScript: isJavaScript(name),
    isComponent: blocks.length > 0,
  };
  return misuses.length > 0 ? explainStripping(script, misuses) : script;
}

function syntaxErrors(source: SourceText, { message, pos = 0 }: ParseError): Diagnostic[] | undefined {
  if (!/\b(from|import|require)\W*['"]deep\/macro['"]/.test(source.text)) return undefined;
  const fault = faults.syntax(message.replace(/ \(\d+:\d+\)$/, ''));
  return [source.diagnose(fault, { start: pos, end: pos })];
}

/** Whether an earlier step of the build has taken a script's types away. */
export function hasLostTypes({ source, program, isComponent: isWhole }: Script): boolean {
  return !isWhole && wasStripped(source.file, source.text, program);
}

/**
 * Stripping turns `deep.diff<User>()` into a call with no type, and may turn the import into something
 * unreadable, which is then no fault of the user's.
 */
function explainStripping(script: Script, misuses: Diagnostic[]): Diagnostic[] {
  if (script.isJavaScript) {
    return misuses.map((one) =>
      one.code === 'MISSING_TYPE' ? { ...one, ...faults.typeInJavaScript() } : one,
    );
  }
  const effect = misuses.find(({ code }) => code === 'MISSING_TYPE' || code === 'UNSUPPORTED_IMPORT');
  if (!effect || !hasLostTypes(script)) return misuses;
  return [{ ...effect, ...faults.typesStripped() }];
}
