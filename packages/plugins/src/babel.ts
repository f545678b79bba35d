import type * as Babel from '@babel/core';
import { cacheKey } from './babel/caches.js';
import { externalDependencies } from './babel/dependencies.js';
import { expandFile } from './babel/expand-file.js';
import { checkOptions, type Options } from './expansion/options.js';

export type { Options };

/** The Babel plugin that expands `deep/macro`. */
export default function deep(api: object, options?: Options): { name: string; visitor: object } {
  const babel = api as typeof Babel & Babel.ConfigAPI;
  const checked = checkOptions(options);
  const dependOn = externalDependencies(babel);
  const routinesToAdd = new WeakMap<object, (() => void) | undefined>();
  // This runs before the visitors of every plugin, whatever their order.
  function pre(file: Babel.BabelFile): void {
    routinesToAdd.set(file, expandFile(babel, file, checked, dependOn));
  }
  const plugin = {
    name: 'deep',
    // @babel/register's cache key is the JSON of the plugins.
    pre: Object.assign(pre, { toJSON: cacheKey }),
    visitor: { Program: (_: unknown, { file }: Babel.PluginPass) => routinesToAdd.get(file)?.() },
  };
  return plugin;
}

// babel-jest's is the JSON of the config, in which this function stands. So is babel-loader's, which has a finer way.
Object.defineProperty(deep, 'toJSON', {
  value: () => (process.env.JEST_WORKER_ID || /jest/.test(process.argv[1]) ? cacheKey() : undefined),
});
