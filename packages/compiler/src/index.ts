export { applyEdits } from './apply-edits.js';
export { closeChecker } from './checker/process.js';
export { stripTypes } from './checker/strip-types.js';
export { compile, mentionsMacro } from './compile.js';
export { formatDiagnostic, throwIfFailed } from './diagnostics.js';
export { generate } from './generate.js';
