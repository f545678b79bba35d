import { resolve } from 'node:path';
import type { Program } from '@babel/types';
import { faults } from './diagnostics/catalogue.js';
import { readCallTypes, type ReadType, type Reading } from './checker/index.js';
import { hasError, SourceText } from './diagnostics/diagnostics.js';
import { judgeDynamic } from './diagnostics/dynamic.js';
import { AddedImports } from './names/imports.js';
import { namesAvoiding } from './names/names.js';
import { inlineRoutines, RUNTIME } from './modules/inline.js';
import { strayRules } from './shapes/rules.js';
import { sharedRoutines } from './modules/shared.js';
import { fieldEdit, fieldPath } from './syntax/field.js';
import { findMacroImports, MACRO, type MacroImports, type Report } from './syntax/macro-imports.js';
import { descendantsOf } from './syntax/nodes.js';
import { isJavaScript, parse, type ParseError } from './syntax/parse.js';
import { findSites, routineEdit, type RoutineSite, type Sites } from './syntax/sites.js';
import { wasStripped } from './syntax/stripped.js';
import { unrelatedImports } from './syntax/unrelated-imports.js';
import type { Compilation, CompileOptions, Diagnostic } from './contract/compilation.js';

/** Whether a file may import the macro. This is all that the other files of a build cost. */
export function mentionsMacro(source: string): boolean {
  return source.includes(MACRO);
}

/** Works out how to expand the macro in one file, or gives `undefined` if the file doesn't import it. */
export function compile(file: string, text: string, options: CompileOptions = {}): Compilation | undefined {
  if (!mentionsMacro(text)) return undefined;
  const source = new SourceText(resolve(file), text);
  const misuses: Diagnostic[] = [];
  const report: Report = (fault, span) => void misuses.push(source.diagnose(fault, span));

  const program = parse(file, text);
  if (program instanceof Error) return unparsed(source, program);

  const imports = findMacroImports(program, report);
  const sites = findSites(program, imports, report);
  if (imports.statements.size === 0 && misuses.length === 0) return undefined;
  if (misuses.length > 0) return failed(explainStripping(source, program, misuses), []);

  const { types, diagnostics, dependencies } = readTypes(source, program, sites.routines);
  if (hasError(diagnostics)) return failed(diagnostics, dependencies);

  const expanded = expand({ source, program, imports, sites, types }, options);
  const warnings = [...diagnostics, ...checkRules(source, sites.routines, types)];
  return { ...expanded, diagnostics: [...warnings, ...expanded.diagnostics], dependencies };
}

/** A rule that misses is only a warning, since it may be meant for a property that the type doesn't declare. */
function checkRules(source: SourceText, sites: RoutineSite[], types: ReadType[]): Diagnostic[] {
  return sites.flatMap((site, index) => {
    const { table, text } = types[index];
    return strayRules(table, site.rules).map((rule) =>
      source.diagnose(faults.strayRule(rule, text), site, 'warning'),
    );
  });
}

function failed(diagnostics: Diagnostic[], dependencies: string[]): Compilation {
  return {
    edits: [],
    hoisted: { at: 0, code: '' },
    modules: [],
    explanations: [],
    diagnostics,
    dependencies,
  };
}

function unparsed(source: SourceText, { message, pos = 0 }: ParseError): Compilation | undefined {
  if (!/\b(from|import|require)\W*['"]deep\/macro['"]/.test(source.text)) return undefined;
  const fault = faults.syntax(message.replace(/ \(\d+:\d+\)$/, ''));
  return failed([source.diagnose(fault, { start: pos, end: pos })], []);
}

/**
 * Stripping turns `deep.diff<User>()` into a call with no type, and may turn the import into something
 * unreadable, which is then no fault of the user's.
 */
function explainStripping(source: SourceText, program: Program, misuses: Diagnostic[]): Diagnostic[] {
  if (isJavaScript(source.file)) {
    return misuses.map((one) =>
      one.code === 'MISSING_TYPE' ? { ...one, ...faults.typeInJavaScript() } : one,
    );
  }
  const effect = misuses.find(({ code }) => code === 'MISSING_TYPE' || code === 'UNSUPPORTED_IMPORT');
  if (!effect || !wasStripped(source.file, source.text, program)) return misuses;
  return [{ ...effect, ...faults.typesStripped() }];
}

const UNTYPED: ReadType = {
  text: 'unknown',
  table: {
    roots: [0],
    shapes: [{ kind: 'dynamic', reason: 'a JavaScript file, whose types are absent or were stripped' }],
  },
};

function readTypes(source: SourceText, program: Program, sites: RoutineSite[]): Reading {
  if (sites.length === 0 || isJavaScript(source.file)) {
    return { types: sites.map(() => UNTYPED), diagnostics: [], dependencies: [] };
  }
  if (wasStripped(source.file, source.text, program)) {
    return { types: [], diagnostics: [source.diagnose(faults.typesStripped(), sites[0])], dependencies: [] };
  }
  const hasJsx =
    !source.file.endsWith('.tsx') && descendantsOf(program).some(({ type }) => type.startsWith('JSX'));
  return readCallTypes(source, sites, { unrelated: unrelatedImports(program, source.text, sites), hasJsx });
}

/** What the phases before the last have found out. */
interface Analysis {
  source: SourceText;
  program: Program;
  imports: MacroImports;
  sites: Sites;
  /** One for each of `sites.routines`. */
  types: ReadType[];
}

function expand(analysis: Analysis, options: CompileOptions): Omit<Compilation, 'dependencies'> {
  const { source, program, imports, sites, types } = analysis;
  const added = new AddedImports(imports.style, namesAvoiding(source.text));
  const orders = sites.routines.map((site, index) => ({ ...site, table: types[index].table }));
  // A shared module is an ES module, which a CommonJS file can't be sure to load.
  const { code, modules, entries } =
    options.shared && imports.style === 'import'
      ? sharedRoutines(orders, added, options.shared)
      : inlineRoutines(orders, added);

  const calls = sites.routines.map((span, index) => {
    const { name, dynamic } = entries[index];
    return { span, routine: span.routine, type: types[index].text, becomes: name, dynamic };
  });
  const paths = sites.fields.map((span) => {
    return { span, routine: 'field' as const, becomes: fieldPath(span, source.text), dynamic: [] };
  });
  const edits = [
    ...imports.edits,
    ...calls.map(({ span, becomes }) => routineEdit(span, becomes)),
    ...sites.fields.map((site) => fieldEdit(site, () => added.use(RUNTIME, 'escapeSegment'))),
    ...sites.plain.map(({ start, end, name }) => ({ start, end, parts: [added.use('deep', name)] })),
  ];
  return {
    edits: edits.sort((a, b) => a.start - b.start),
    hoisted: { at: program.body[0].start as number, code: `${added}${code}` },
    modules,
    diagnostics: calls.flatMap((call) => judgeDynamic(call, source, options.dynamic)),
    explanations: [...calls, ...paths]
      .sort((a, b) => a.span.start - b.span.start)
      .map(({ span, ...explanation }) => ({ ...source.locate(span.start), ...explanation })),
  };
}
