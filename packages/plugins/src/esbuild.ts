import { dirname, extname } from 'node:path';
import type { BuildOptions, Loader, Plugin, PluginBuild } from 'esbuild';
import { createEsbuildPlugin } from 'unplugin';
import { BundlerPlugin, SHARED_SPECIFIER } from './bundlers/transform.js';
import { endBuild } from './expansion/expand.js';
import type { Options } from './expansion/options.js';
import { SCRIPT_FILE } from './project/scripts.js';

/** The esbuild plugin that expands `deep/macro`. List it ahead of other plugins that load scripts. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  let settings: BuildOptions = {};

  function setup(build: PluginBuild): void {
    settings = build.initialOptions;
    plugin.shares = settings.bundle === true;
    build.onResolve({ filter: SHARED_SPECIFIER }, ({ path }) => ({
      path,
      namespace: 'deep',
    }));
    build.onLoad({ filter: /./, namespace: 'deep' }, ({ path }) => {
      const shared = plugin.shared.get(path);
      return shared && { contents: shared.code, resolveDir: dirname(shared.importer) };
    });
    build.onDispose(endBuild);
  }

  function loader(_code: string, file: string): Loader {
    const extension = extname(file.replace(/\?.*/s, ''));
    return settings.loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader);
  }

  const esbuild = { onLoadFilter: SCRIPT_FILE, loader, setup };
  return createEsbuildPlugin<undefined, false>(() => ({ ...plugin.hooks(), esbuild }))();
}
