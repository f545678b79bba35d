export { applyEdits } from './modules/apply-edits.js';
export { closeChecker } from './typescript/process.js';
export { stripTypes } from './typescript/strip-types.js';
export { compile, mentionsMacro } from './compile.js';
export { formatDiagnostic, throwIfFailed } from './diagnostics/diagnostics.js';
export { generate } from './generate.js';
export type {
  CompileOptions,
  DynamicPolicy,
  Edit,
  Expanded,
  Explanation,
  Generated,
  Hoisted,
  SharedModule,
  SourceMap,
  Span,
} from './contract/compilation.js';
