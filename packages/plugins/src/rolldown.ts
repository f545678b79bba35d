import type { Plugin } from 'rolldown';
import { createRolldownPlugin } from 'unplugin';
import { buildHooks, sharingHooks } from './bundlers/rollup-hooks.js';
import { BundlerPlugin } from './bundlers/transform.js';
import type { Options } from './expansion/options.js';

/** The Rolldown plugin that expands `deep/macro`. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  const rolldown = { ...sharingHooks(plugin), ...buildHooks(plugin) } as Partial<Plugin>;
  return createRolldownPlugin(() => ({ ...plugin.hooks(), rolldown }))() as Plugin;
}
