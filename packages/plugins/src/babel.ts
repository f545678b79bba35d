import type * as Babel from '@babel/core';
import { externalDependencies } from './babel/dependencies.js';
import { expandFile } from './babel/expand-file.js';
import { checkOptions, type Options } from './expansion/options.js';

export type { Options };

/** The Babel plugin that expands `deep/macro`. */
export default function deep(api: object, options?: Options): { name: string; visitor: object } {
  const babel = api as typeof Babel & Babel.ConfigAPI;
  const checked = checkOptions(options);
  const dependOn = externalDependencies(babel);
  const plugin = {
    name: 'deep',
    // This runs before the visitors of every plugin, whatever their order.
    pre: (file: Babel.BabelFile) => dependOn(expandFile(babel, file, checked)),
    visitor: {},
  };
  return plugin;
}
