import { extname } from 'node:path';
import { formatDiagnostic, throwIfFailed } from '../../../compiler/src/index.js';
import type { Outcome } from '../expansion/outcome.js';
import { expandedInPlace } from './keep-lines.js';

/** What a plugin gives Bun for a file. */
export interface Loaded {
  contents: string;
  loader: 'js' | 'jsx' | 'ts' | 'tsx';
}

/** What this uses of the builder that Bun gives a plugin. */
export interface Builder {
  /** Set in `Bun.build`, and unset in a preload file. */
  config?: object;
  onLoad(filter: { filter: RegExp }, load: (args: { path: string }) => Loaded | undefined): unknown;
  onResolve(
    filter: { filter: RegExp },
    resolve: (args: { path: string }) => { path: string } | undefined,
  ): unknown;
}

/** A script's text, with the loader that Bun would choose for it. */
export function asScript(file: string, contents: string): Loaded {
  const extension = extname(file).replace(/^\.[cm]?/, '') as Loaded['loader'];
  return { contents, loader: file.endsWith('.js') ? 'jsx' : extension };
}

/** Reports an outcome's errors and warnings, and gives its text. */
export function asExpandedScript(outcome: Outcome): Loaded {
  const { diagnostics } = outcome.compilation;
  throwIfFailed(diagnostics);
  for (const warning of diagnostics) console.warn(formatDiagnostic(warning));
  return asScript(outcome.file, expandedInPlace(outcome));
}
