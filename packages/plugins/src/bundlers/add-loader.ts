import { fileURLToPath } from 'node:url';
import { endBuild } from '../expansion/expand.js';
import type { Options } from '../expansion/options.js';
import { PUBLISHED_SCRIPT, SCRIPT_FILE } from '../project/scripts.js';

/** What the plugin uses of a webpack or Rspack compiler. */
export interface Compiler {
  options: { module: { rules: unknown[] } };
  watchMode?: boolean;
  hooks: Record<'done' | 'watchClose', { tap(name: string, callback: () => void): void }>;
}

/** A plugin for webpack or Rspack. */
export interface CompilerPlugin {
  apply(compiler: Compiler): void;
}

/**
 * Runs `deep/loader` ahead of every other loader. Their disk caches know a loader's version and its options,
 * as they wouldn't know a transform's, so a new release of deep never meets the old one's routines.
 */
export function addLoader(compiler: Compiler, options: Options): void {
  compiler.options.module.rules.push({
    test: SCRIPT_FILE,
    exclude: PUBLISHED_SCRIPT,
    enforce: 'pre',
    // Options in a query are part of a module's identity in the cache.
    use: `${fileURLToPath(new URL('../loader.js', import.meta.url))}?${JSON.stringify(options)}`,
  });
  compiler.hooks.done.tap('deep', () => {
    if (!compiler.watchMode) endBuild();
  });
  compiler.hooks.watchClose.tap('deep', endBuild);
}
