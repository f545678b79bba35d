import { resolve } from 'node:path';
import { createVitePlugin } from 'unplugin';
import type { DevEnvironment, EnvironmentModuleNode, Plugin } from 'vite';
import { mentionsMacro } from '../../compiler/src/index.js';
import { rollupHooks } from './bundlers/rollup-hooks.js';
import { BundlerPlugin } from './bundlers/transform.js';
import { endBuild } from './expansion/expand.js';
import type { Options } from './expansion/options.js';

/** The part of Vitest's plugin context that decides what goes in its disk cache. */
type VitestContext = Partial<
  Record<
    'defineCacheKeyGenerator' | 'experimental_defineCacheKeyGenerator',
    (generate: (module: { sourceCode: string }) => false | undefined) => void
  >
>;

/** The Vite plugin that expands `deep/macro`, for the dev server, builds, SSR and Vitest. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  const vite = {
    ...(rollupHooks(plugin) as Partial<Plugin>),
    ...devServerHooks(plugin),
    config: () => ({
      // Vite's scan can't see the imports that the macro adds, and would reload the page on meeting them.
      optimizeDeps: { exclude: ['deep'] },
      // Workers are bundled with a list of plugins of their own.
      worker: { plugins: () => [deep(options)] },
    }),
    configureVitest(context: VitestContext): void {
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      define?.(({ sourceCode }) => (mentionsMacro(sourceCode) ? false : undefined));
    },
  };
  return createVitePlugin(() => ({ ...plugin.hooks(), vite }))() as Plugin;
}

/**
 * When an imported file changes, Vite keeps its importers' transformed code and may not update them at all.
 * These hooks have each module transformed and sent again when a type that it uses has changed.
 */
function devServerHooks(plugin: BundlerPlugin): Partial<Plugin> {
  let environments: DevEnvironment[] = [];

  function dependentsOf(file: string, { moduleGraph }: DevEnvironment): EnvironmentModuleNode[] {
    const changed = resolve(file);
    return [...plugin.dependencies]
      .filter(([id, files]) => plugin.failed.has(id) || files.has(changed))
      .flatMap(([id]) => moduleGraph.getModuleById(id) ?? []);
  }

  return {
    configureServer(server) {
      plugin.shares = false;
      environments = Object.values(server.environments);
    },
    watchChange(file) {
      for (const environment of environments) {
        for (const module of dependentsOf(file, environment))
          environment.moduleGraph.invalidateModule(module);
      }
    },
    hotUpdate({ file, modules }) {
      const dependents = dependentsOf(file, this.environment);
      return dependents.length > 0 ? [...new Set([...modules, ...dependents])] : undefined;
    },
    closeBundle() {
      if (environments.length > 0) endBuild();
    },
  };
}
