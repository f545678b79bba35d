import { extname } from 'node:path';
import type { BuildOptions, Loader, Plugin, PluginBuild } from 'esbuild';
import { createEsbuildPlugin } from 'unplugin';
import { SCRIPT_FILE } from '../project/scripts.js';
import { fileOf, type BundlerPlugin } from './transform.js';

/** Adapts a plugin's transform to esbuild. `more` sets up its other hooks. */
export function esbuildPlugin(plugin: BundlerPlugin, more?: (build: PluginBuild) => void): Plugin {
  let settings: BuildOptions = {};

  function setup(build: PluginBuild): void {
    settings = build.initialOptions;
    more?.(build);
  }

  function loader(_code: string, id: string): Loader {
    const extension = extname(fileOf(id));
    return settings.loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader);
  }

  const esbuild = { onLoadFilter: SCRIPT_FILE, loader, setup };
  return createEsbuildPlugin<undefined, false>(() => ({ ...plugin.hooks(), esbuild }))();
}
