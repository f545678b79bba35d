import { dirname } from 'node:path';
import type { Plugin, PluginBuild } from 'esbuild';
import { expandOnLoad } from './bundlers/esbuild-hooks.js';
import { BundlerPlugin, SHARED_SPECIFIER } from './bundlers/transform.js';
import { endBuild } from './expansion/expand.js';
import type { Options } from './expansion/options.js';

/** The esbuild plugin that expands `deep/macro`. List it ahead of other plugins that load scripts. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  return {
    name: 'deep',
    setup(build) {
      expandOnLoad(plugin, build);
      serveSharedModules(plugin, build);
      keepFresh(plugin, build);
    },
  };
}

function serveSharedModules(plugin: BundlerPlugin, build: PluginBuild): void {
  plugin.shares = build.initialOptions.bundle === true;
  build.onResolve({ filter: SHARED_SPECIFIER }, ({ path }) => ({ path, namespace: 'deep' }));
  build.onLoad({ filter: /./, namespace: 'deep' }, ({ path }) => {
    const shared = plugin.shared.get(path);
    return shared && { contents: shared.code, resolveDir: dirname(shared.importer) };
  });
}

/** A plugin can't tell whether its context is watched, so it acts as if it were. */
function keepFresh(plugin: BundlerPlugin, build: PluginBuild): void {
  const { ledger, signal } = plugin;
  plugin.track = ({ compilation }) => [...compilation.dependencies, signal.path];
  build.onStart(() => void ledger.stale());
  build.onEnd(() => ledger.watch(() => signal.raise()));
  build.onDispose(() => {
    ledger.close();
    endBuild();
  });
}
