import type * as Babel from '@babel/core';
import { checkOptions } from '../expansion/options.js';
import { expandFile } from './expand-file.js';

/** What babel-plugin-macros gives a macro. */
interface MacroCall {
  babel: typeof Babel;
  state: Babel.PluginPass;
  /** The entry named `deep` in its configuration. */
  config?: object;
}

function expand({ babel, state, config }: MacroCall): { keepImports: boolean } {
  try {
    expandFile(babel, state.file, checkOptions(config))?.();
  } catch (error) {
    // To any other error it adds a link to the npm package called "deep", which is someone else's.
    throw Object.assign(error as Error, { name: 'MacroError' });
  }
  // The imports have been dealt with.
  return { keepImports: true };
}

/** `deep/macro` as babel-plugin-macros loads it. The properties are those that its `createMacro` sets. */
export default Object.assign(expand, { isBabelMacro: true, options: { configName: 'deep' } });
