import type { Plugin } from 'rolldown';
import { buildHooks, sharingHooks, transformHook } from './bundlers/rollup-hooks.js';
import { BundlerPlugin } from './bundlers/transform.js';
import type { Options } from './expansion/options.js';

/** The Rolldown plugin that expands `deep/macro`. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  return { name: 'deep', ...transformHook(plugin), ...sharingHooks(plugin), ...buildHooks(plugin) } as Plugin;
}
