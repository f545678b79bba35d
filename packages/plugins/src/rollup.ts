import type { Plugin } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import { buildHooks, sharingHooks } from './bundlers/rollup-hooks.js';
import { BundlerPlugin } from './bundlers/transform.js';
import type { Options } from './expansion/options.js';

/** The Rollup plugin that expands `deep/macro`. Another plugin must strip the types after it. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  const rollup = { ...sharingHooks(plugin), ...buildHooks(plugin) };
  return createRollupPlugin(() => ({ ...plugin.hooks(), rollup }))() as Plugin;
}
