import type { API, RawCompilerOptions } from 'typescript/sync';
import { faults } from '../diagnostics/catalogue.js';
import { SourceText, throwIfFailed } from '../diagnostics/diagnostics.js';
import type { SourceMap } from '../contract/compilation.js';
import { configFor } from './config.js';
import { definesFields, emitWithTypes } from './emit-with-types.js';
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

/** JavaScript, and the source map of each step that made it, the last step first. */
export interface Stripped {
  code: string;
  maps: SourceMap[];
}

/** What to make of a file. */
interface Target {
  commonjs: boolean;
  /** Set for code that is only looked at, and so needs no exact decorator metadata. */
  isSketch?: boolean;
}

/** Turns one file into JavaScript that Node can run, as its tsconfig says. Only a syntax error throws. */
export function stripTypes(file: string, source: string, { commonjs, isSketch }: Target): Stripped {
  const fileName = withSlashes(file);
  const { diagnostics, ...stripped } = withChecker((api) => {
    const { config } = configFor(api, fileName);
    const compilerOptions = optionsForNode(config?.parsed.options ?? {}, commonjs);
    const transpile = (text: string): TranspileOutput =>
      api.transpileModule(text, { fileName, compilerOptions, reportDiagnostics: true });

    const alone = transpile(source);
    const needsTypes = config && !isSketch && alone.outputText.includes('__metadata(');
    const typed = needsTypes ? emitWithTypes(api, config, fileName, source) : undefined;
    const { outputText, sourceMapText } = typed ? transpile(withoutMapComment(typed.code)) : alone;
    const maps = [JSON.parse(sourceMapText as string), ...(typed ? [typed.map] : [])];
    return { code: withoutMapComment(outputText), maps, diagnostics: alone.diagnostics };
  });
  const error = diagnostics?.find((diagnostic) => diagnostic.fileName !== undefined);
  if (error) {
    const span = { start: error.pos, end: error.end };
    throwIfFailed([new SourceText(file, source).diagnose(faults.syntax(error.text), span)]);
  }
  return stripped;
}

type TranspileOutput = ReturnType<API['transpileModule']>;

function withoutMapComment(code: string): string {
  return code.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
}

function optionsForNode(given: RawCompilerOptions, commonjs: boolean): RawCompilerOptions {
  const { JsxEmit, ModuleKind, ScriptTarget } = ts;
  const leavesJsx = [undefined, JsxEmit.Preserve, JsxEmit.ReactNative].includes(given.jsx);
  return {
    ...Object.fromEntries(BEHAVIOUR.map((name) => [name, given[name]])),
    useDefineForClassFields: definesFields(given),
    // It keeps unused imports, but would also keep `import` statements in a CommonJS file.
    verbatimModuleSyntax: given.verbatimModuleSyntax && !commonjs,
    jsx: leavesJsx ? JsxEmit.ReactJSX : given.jsx,
    // Unlike `CommonJS`, `NodeNext` leaves `import()` as it is.
    module: commonjs ? ModuleKind.NodeNext : ModuleKind.Preserve,
    target: ScriptTarget.ES2023,
    sourceMap: true,
  };
}
