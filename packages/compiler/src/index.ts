export { applyEdits } from './modules/apply-edits.js';
export { isComponent } from './typescript/components.js';
export { emitSettings } from './typescript/emit-settings.js';
export { stripTypes } from './typescript/strip-types.js';
export { compile, mentionsMacro } from './compile.js';
export { formatDiagnostic, throwIfFailed } from './diagnostics/diagnostics.js';
export { generate } from './generate.js';
export type { Basis, Inputs } from './contract/basis.js';
export type {
  Compilation,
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

// Their modules name the types of TypeScript's own API, which a user's older compiler couldn't read.
/** @internal */
export { closeChecker } from './typescript/process.js';
/** @internal */
export { catchUp } from './projects/projects.js';
