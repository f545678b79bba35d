import { resolve } from 'node:path';
import type { Plugin, UserConfig, ViteDevServer } from 'vite';
import { mentionsMacro } from '../../compiler/src/index.js';
import { buildHooks, sharingHooks, transformHook } from './bundlers/rollup-hooks.js';
import { BundlerPlugin } from './bundlers/transform.js';
import { endBuild } from './expansion/expand.js';
import type { Options } from './expansion/options.js';
import { DevServer } from './vite/dev-server.js';
import { Optimizer } from './vite/optimizer.js';

/** What the plugin uses of Vitest's plugin context. */
type VitestContext = { vitest?: { vite?: ViteDevServer } } & Partial<
  Record<
    'defineCacheKeyGenerator' | 'experimental_defineCacheKeyGenerator',
    (generate: (module: { sourceCode: string }) => false | undefined) => void
  >
>;

/** A whole component, and not one of the blocks that its framework's plugin asks for by a query. */
const COMPONENT_ID = /^[^\0?][^?]*\.(vue|svelte)(?!\?(.*&)?(vue|svelte|raw|url)\b)(\?|$)/;

/** The Vite plugin that expands `deep/macro`, for the dev server, builds, SSR and Vitest. */
export default function deep(options?: Options): Plugin {
  const plugin = new BundlerPlugin(options);
  const devServer = new DevServer(plugin);
  /** Set in a dev server, and unset in a build. */
  let optimizer: Optimizer | undefined;

  plugin.track = ({ compilation: { dependencies } }) => {
    if (!optimizer) return dependencies;
    devServer.watch(dependencies);
    return [];
  };

  return {
    name: 'deep',
    enforce: 'pre',
    ...(transformHook(plugin, COMPONENT_ID) as Partial<Plugin>),
    ...(sharingHooks(plugin) as Partial<Plugin>),
    ...(buildHooks(plugin, () => !optimizer) as Partial<Plugin>),
    config(this: { meta?: object } | undefined, { root = '' }: UserConfig, { command }: { command: string }) {
      const hasRolldown = 'rolldownVersion' in (this?.meta ?? {});
      optimizer?.close();
      optimizer = command === 'serve' ? new Optimizer(resolve(root), options, hasRolldown) : undefined;
      plugin.shares = !optimizer;
      return {
        // Vite's scan can't see the imports that the macro adds, and would reload the page on meeting them.
        optimizeDeps: { exclude: ['deep'], ...optimizer?.settings() },
        ssr: { optimizeDeps: optimizer?.settings() },
        // Workers are bundled with a list of plugins of their own.
        worker: { plugins: () => [deep(options)] },
      };
    },
    configEnvironment: (name: string) =>
      optimizer && name !== 'client' && name !== 'ssr' ? { optimizeDeps: optimizer.settings() } : undefined,
    configureServer(server: ViteDevServer): void {
      devServer.attach(server);
      if (server.config.server.watch !== null) optimizer?.watch(() => void server.restart());
    },
    handleHotUpdate: devServer.hotUpdateHook(),
    configureVitest(context: VitestContext): void {
      // A project of a workspace has a server of its own, which doesn't watch.
      if (context.vitest?.vite) devServer.attach(context.vitest.vite);
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      define?.(({ sourceCode }) => (mentionsMacro(sourceCode) ? false : undefined));
    },
    closeBundle(): void {
      if (!optimizer || !devServer.close()) return;
      optimizer.close();
      endBuild();
    },
  } as Plugin;
}
