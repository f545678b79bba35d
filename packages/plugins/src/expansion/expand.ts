import {
  applyEdits,
  closeChecker,
  compile,
  formatDiagnostic,
  mentionsMacro,
  throwIfFailed,
  type CompileOptions,
  type Expanded,
  type SharedModule,
} from '../../../compiler/src/index.js';

/** What a host does with the compiler's findings. */
export interface Host {
  /** Records that the result depends on a file. It is called before an error is thrown, too. */
  watch?(file: string): void;
  warn(message: string): void;
}

/** A file with the macro expanded, and the modules of routines that it imports. */
export interface Expansion extends Expanded {
  modules: SharedModule[];
}

/** A host for tools that have no way of their own to show a warning. */
export const consoleHost: Host = { warn: (message) => console.warn(message) };

/** How long the checker waits for a build's next stage, such as the server bundle after the client's. */
const LINGER_MS = 1000;
let closing: NodeJS.Timeout | undefined;

/** Says that a build is over. The checker stops, unless another build uses it at once. */
export function endBuild(): void {
  clearTimeout(closing);
  closing = setTimeout(closeChecker, LINGER_MS).unref();
}

/** Expands the macro in one file, or gives `undefined` if the file doesn't import it. */
export function expand(
  file: string,
  source: string,
  options: CompileOptions,
  host: Host,
): Expansion | undefined {
  const compilation = mentionsMacro(source) ? compile(file, source, options) : undefined;
  if (!compilation) return undefined;
  clearTimeout(closing);
  for (const dependency of compilation.dependencies) host.watch?.(dependency);
  throwIfFailed(compilation.diagnostics);
  for (const warning of compilation.diagnostics) host.warn(formatDiagnostic(warning));
  return { ...applyEdits(file, source, compilation), modules: compilation.modules };
}
