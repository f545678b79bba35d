import {
  closeChecker,
  formatDiagnostic,
  throwIfFailed,
  type CompileOptions,
  type Expanded,
  type Inputs,
  type SharedModule,
} from '../../../compiler/src/index.js';
import { forgetOutcomes, outcomeOf } from './outcome.js';

/** What a host does with the compiler's findings. */
export interface Host {
  /** Is told each file that the types were read from. It is called before an error is thrown, too. */
  watch?(file: string): void;
  /** Is told, likewise, everything on disk that could change the result. */
  inputs?(inputs: Inputs): void;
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
  closing = setTimeout(() => {
    closeChecker();
    forgetOutcomes();
  }, LINGER_MS).unref();
}

/** Expands the macro in one file, or gives `undefined` if the file doesn't import it. */
export function expand(
  file: string,
  source: string,
  options: CompileOptions,
  host: Host,
): Expansion | undefined {
  const outcome = outcomeOf(file, source, options);
  if (!outcome) return undefined;
  clearTimeout(closing);
  const { compilation } = outcome;
  for (const dependency of compilation.dependencies) host.watch?.(dependency);
  host.inputs?.(compilation.inputs());
  throwIfFailed(compilation.diagnostics);
  for (const warning of compilation.diagnostics) host.warn(formatDiagnostic(warning));
  return { ...outcome.expanded(), modules: compilation.modules };
}

/**
 * For the key of a cache that knows a file's text: a hash that changes whenever `expand` would make something
 * else of that text, and only then. It is empty if the file doesn't import the macro.
 */
export function fingerprint(file: string, source: string, options: CompileOptions): string {
  return outcomeOf(file, source, options)?.fingerprint ?? '';
}
