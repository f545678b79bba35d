import type { Plugin } from 'rollup';
import { buildHooks, sharingHooks, transformHook } from './bundlers/rollup-hooks.js';
import { BundlerPlugin } from './bundlers/transform.js';
import type { Options } from './expansion/options.js';

/** The Rollup plugin that expands `deep/macro`. Another plugin must strip the types after it. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  return { name: 'deep', ...transformHook(plugin), ...sharingHooks(plugin), ...buildHooks(plugin) };
}
