import type {
  ExportNamedDeclaration,
  ImportDeclaration,
  Node,
  Program,
  VariableDeclaration,
} from '@babel/types';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import type { Routine } from '../contract/request.js';
import { importStatement, type Binding, type ModuleStyle } from '../names/imports.js';
import type { Edit, Span } from '../contract/compilation.js';
import { descendantsOf, nameOf, namesInTypes, spanOf, stringOf } from './nodes.js';

/** The specifier that the macro is imported by. */
export const MACRO = 'deep/macro';

/** What a name of the macro's stands for: one of its functions, or the object that holds them all. */
export type MacroName = Routine | 'field' | 'default';

const MACRO_NAMES = new Set(['diff', 'apply', 'patched', 'equal', 'clone', 'model', 'field', 'default']);

/** Whether an export exists only at build time. The others are `deep`'s own. */
export function isMacroName(name: string | undefined): name is MacroName {
  return MACRO_NAMES.has(name as string);
}

/** Tells of a misuse. */
export type Report = (fault: Fault, span: Span) => void;

/** How a file gets hold of the macro. */
export interface MacroImports {
  /** What each local name stands for. */
  locals: Map<string, MacroName>;
  /** The statements that load the macro. */
  statements: Set<Node>;
  /** They remove those statements, or turn them to `deep` for the names that aren't compiled. */
  edits: Edit[];
  style: ModuleStyle;
}

/** Finds the statements that load the macro, and reports the ways of loading it that can't work. */
export function findMacroImports(program: Program, report: Report): MacroImports {
  const imports: MacroImports = { locals: new Map(), statements: new Set(), edits: [], style: 'import' };
  for (const [index, statement] of program.body.entries()) {
    const replacement = readStatement(statement, imports, program);
    if (replacement === undefined) continue;
    imports.statements.add(statement);
    // In code without semicolons, this statement may be all that keeps its neighbours apart.
    const isFirst = index === 0 && program.directives.length === 0;
    const separator = !isFirst && program.body[index + 1]?.type === 'ExpressionStatement' ? ';' : '';
    imports.edits.push({ ...spanOf(statement), parts: [replacement || separator] });
  }
  for (const statement of program.body) {
    if (imports.statements.has(statement)) continue;
    for (const node of descendantsOf(statement)) {
      if (loadsMacro(node)) report(faults.unsupportedImport(), spanOf(node));
    }
  }
  return imports;
}

/** Notes the names that a statement takes from the macro, and gives the text that takes its place. */
function readStatement(statement: Node, imports: MacroImports, program: Program): string | undefined {
  switch (statement.type) {
    case 'ImportDeclaration':
      return statement.source.value === MACRO ? readImport(statement, imports, program) : undefined;
    case 'ExportNamedDeclaration':
      return statement.source?.value === MACRO ? readExport(statement) : undefined;
    case 'VariableDeclaration':
      return readRequire(statement, imports);
    case 'TSImportEqualsDeclaration': {
      const { moduleReference: from, isExport, importKind } = statement;
      if (from.type !== 'TSExternalModuleReference' || from.expression.value !== MACRO) return undefined;
      if (isExport || importKind === 'type') return undefined;
      imports.style = 'require';
      imports.locals.set(statement.id.name, 'default');
      return '';
    }
    default:
      return undefined;
  }
}

function readImport(
  statement: ImportDeclaration,
  { locals }: MacroImports,
  program: Program,
): string | undefined {
  if (statement.importKind === 'type') return undefined;
  const kept: Specifier[] = [];
  const queried = namesInTypes(program);
  for (const specifier of statement.specifiers) {
    const local = specifier.local.name;
    const isNamed = specifier.type === 'ImportSpecifier';
    const imported = isNamed ? (nameOf(specifier.imported, false) as string) : 'default';
    const isType = isNamed && specifier.importKind === 'type';
    const isCompiled = !isType && isMacroName(imported);
    if (isCompiled) locals.set(local, imported);
    // `typeof diff` and `deep.Patch` outlive the calls.
    if (!isCompiled || queried.has(local))
      kept.push({ name: imported, alias: local, isType: isType || isCompiled });
  }
  return kept.length > 0 ? statementOnDeep('import', kept) : '';
}

function readExport({ specifiers, exportKind }: ExportNamedDeclaration): string | undefined {
  if (exportKind === 'type') return undefined;
  const kept: Specifier[] = [];
  for (const specifier of specifiers) {
    if (specifier.type !== 'ExportSpecifier') return undefined;
    const { local, exported } = specifier;
    const isType = specifier.exportKind === 'type';
    if ((isMacroName(local.name) && !isType) || exported.type !== 'Identifier') return undefined;
    kept.push({ name: local.name, alias: exported.name, isType });
  }
  return statementOnDeep('export', kept);
}

/** One name between the braces of an import or an export. */
interface Specifier {
  name: string;
  alias: string;
  isType: boolean;
}

/** A statement of types alone is marked as a whole, or `verbatimModuleSyntax` would load all of `deep` for it. */
function statementOnDeep(keyword: 'import' | 'export', specifiers: Specifier[]): string {
  const areTypes = specifiers.length > 0 && specifiers.every(({ isType }) => isType);
  const names = specifiers.map(
    ({ name, alias, isType }) =>
      `${isType && !areTypes ? 'type ' : ''}${name === alias ? name : `${name} as ${alias}`}`,
  );
  return `${keyword} ${areTypes ? 'type ' : ''}{ ${names.join(', ')} } from "deep";`;
}

/** Reads `const deep = require(…)`, with or without `.default`, and `const { diff } = require(…)`. */
function readRequire({ declarations }: VariableDeclaration, imports: MacroImports): string | undefined {
  const [{ id, init }] = declarations;
  const isDefault = init?.type === 'MemberExpression' && nameOf(init.property, init.computed) === 'default';
  const call = isDefault ? init.object : init;
  if (declarations.length > 1 || !call || !isRequire(call)) return undefined;
  const bindings = id.type === 'Identifier' ? [{ imported: 'default', local: id.name }] : destructured(id);
  if (!bindings) return undefined;
  imports.style = 'require';
  for (const { imported, local } of bindings) if (isMacroName(imported)) imports.locals.set(local, imported);
  const kept = bindings.filter(({ imported }) => !isMacroName(imported));
  return kept.length > 0 ? importStatement(kept, 'deep', 'require') : '';
}

function destructured(pattern: Node): Binding[] | undefined {
  if (pattern.type !== 'ObjectPattern') return undefined;
  const bindings: Binding[] = [];
  for (const property of pattern.properties) {
    if (property.type !== 'ObjectProperty' || property.value.type !== 'Identifier') return undefined;
    const imported = nameOf(property.key, property.computed);
    if (imported === undefined) return undefined;
    bindings.push({ imported, local: property.value.name });
  }
  return bindings;
}

function isCallOnMacro(node: Node, isLoader: (callee: Node) => boolean): boolean {
  if (node.type !== 'CallExpression' || node.arguments.length === 0) return false;
  return isLoader(node.callee) && stringOf(node.arguments[0]) === MACRO;
}

function isRequire(node: Node): boolean {
  return isCallOnMacro(node, (callee) => callee.type === 'Identifier' && callee.name === 'require');
}

function loadsMacro(node: Node): boolean {
  if (node.type === 'ExportAllDeclaration' || node.type === 'ExportNamedDeclaration') {
    return node.source?.value === MACRO && node.exportKind !== 'type';
  }
  if (node.type === 'ImportExpression') return stringOf(node.source) === MACRO;
  return isRequire(node) || isCallOnMacro(node, (callee) => callee.type === 'Import');
}
