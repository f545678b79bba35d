import { fileURLToPath } from 'node:url';
import { endBuild } from '../expansion/expand.js';
import type { Options } from '../expansion/options.js';
import { Receipts } from '../expansion/receipts.js';
import { PUBLISHED_SCRIPT, SCRIPT_FILE } from '../project/scripts.js';
import type { LoaderContext } from './loader-context.js';
import type { AuditOptions } from './loader-freshness.js';

interface Hook<Arguments extends unknown[] = []> {
  tap(name: string, callback: (...args: Arguments) => void): void;
}

/** What the plugin uses of a webpack or Rspack compiler. */
export interface Compiler {
  context: string;
  options: { mode?: string; module: { rules: unknown[] } };
  watchMode?: boolean;
  watching?: { invalidate(): void };
  inputFileSystem?: object | null;
  fileTimestamps?: ReadonlyMap<string, unknown>;
  removedFiles?: ReadonlySet<string>;
  hooks: Record<'beforeRun' | 'watchRun' | 'done' | 'watchClose', Hook> & {
    afterCompile: Hook<[{ fileDependencies: { add(file: string): unknown } }]>;
  };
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
  const kind = compiler.options.mode ?? 'production';
  const receipts = Receipts.open(compiler.context, kind);
  const query: Options & AuditOptions = { ...options, audited: receipts && kind };
  compiler.options.module.rules.push({
    test: SCRIPT_FILE,
    exclude: PUBLISHED_SCRIPT,
    enforce: 'pre',
    // Options in a query are part of a module's identity in the cache.
    use: `${fileURLToPath(new URL('../loader.js', import.meta.url))}?${JSON.stringify(query)}`,
  });
  if (receipts) auditEachBuild(compiler, receipts);
  compiler.hooks.done.tap('deep', () => {
    if (!compiler.watchMode) endBuild();
  });
  compiler.hooks.watchClose.tap('deep', endBuild);
}

/** A module is built again just when its receipt is gone, whether it is cached in memory or on disk. */
function auditEachBuild(compiler: Compiler, receipts: Receipts): void {
  const { hooks } = compiler;
  const untrue: string[] = [];
  const revoke = (): void => reportRemoved(compiler, receipts.revoke(untrue.splice(0)));
  const rebuild = (paths: string[]): void => {
    untrue.push(...paths);
    compiler.watching?.invalidate();
  };
  hooks.beforeRun.tap('deep', revoke);
  hooks.watchRun.tap('deep', revoke);
  hooks.afterCompile.tap('deep', ({ fileDependencies }) => {
    if (!compiler.watchMode) return;
    const overtaken = receipts.audit();
    if (overtaken.length > 0) setImmediate(rebuild, overtaken);
    for (const file of receipts.ledger.dependencies()) fileDependencies.add(file);
    receipts.ledger.watch(rebuild);
  });
  hooks.watchClose.tap('deep', () => receipts.ledger.close());
}

/** The bundler goes by what its watcher last saw, and that may well ignore `node_modules`. */
function reportRemoved(compiler: Compiler, files: string[]): void {
  if (files.length === 0) return;
  for (const file of files) {
    (compiler.inputFileSystem as LoaderContext['fs'])?.purge?.(file);
    (compiler.fileTimestamps as Map<string, unknown> | undefined)?.set(file, null);
  }
  if (compiler.watchMode) compiler.removedFiles = new Set([...(compiler.removedFiles ?? []), ...files]);
}
