import type { RawCompilerOptions } from 'typescript/sync';
import { faults } from '../diagnostics/catalogue.js';
import { SourceText, throwIfFailed } from '../diagnostics/diagnostics.js';
import type { Expanded } from '../contract/compilation.js';
import { configFor } from './config.js';
import { withSlashes } from './files.js';
import { withChecker } from './process.js';
import { ts } from './api.js';

/** The settings of a tsconfig that change what a program does. */
const BEHAVIOUR = [
  'emitDecoratorMetadata',
  'experimentalDecorators',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
] as const;

/** Turns one file into JavaScript that Node can run, as its tsconfig says. Only a syntax error throws. */
export function stripTypes(file: string, source: string, { commonjs }: { commonjs: boolean }): Expanded {
  const fileName = withSlashes(file);
  const { outputText, sourceMapText, diagnostics } = withChecker((api) => {
    const given = configFor(api, fileName).config?.parsed.options ?? {};
    const compilerOptions = optionsForNode(given, commonjs);
    return api.transpileModule(source, { fileName, compilerOptions, reportDiagnostics: true });
  });
  const error = diagnostics?.find((diagnostic) => diagnostic.fileName !== undefined);
  if (error) {
    const span = { start: error.pos, end: error.end };
    throwIfFailed([new SourceText(file, source).diagnose(faults.syntax(error.text), span)]);
  }
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ''),
    map: JSON.parse(sourceMapText as string),
  };
}

function optionsForNode(given: RawCompilerOptions, commonjs: boolean): RawCompilerOptions {
  const { JsxEmit, ModuleKind, ScriptTarget } = ts;
  const leavesJsx = [undefined, JsxEmit.Preserve, JsxEmit.ReactNative].includes(given.jsx);
  return {
    ...Object.fromEntries(BEHAVIOUR.map((name) => [name, given[name]])),
    useDefineForClassFields:
      given.useDefineForClassFields ?? (given.target ?? Infinity) >= ScriptTarget.ES2022,
    // It keeps unused imports, but would also keep `import` statements in a CommonJS file.
    verbatimModuleSyntax: given.verbatimModuleSyntax && !commonjs,
    jsx: leavesJsx ? JsxEmit.ReactJSX : given.jsx,
    // Unlike `CommonJS`, `NodeNext` leaves `import()` as it is.
    module: commonjs ? ModuleKind.NodeNext : ModuleKind.Preserve,
    target: ScriptTarget.ES2023,
    sourceMap: true,
  };
}
