import type { Plugin } from 'rollup';
import { endBuild } from '../expansion/expand.js';
import { SHARED_SPECIFIER, type BundlerPlugin } from './transform.js';

/**
 * The hooks for bundlers with Rollup's plugin interface, which serve the shared modules from memory.
 * A module's id is its specifier: the usual NUL in front would match a library's `external: /^[^./]/`.
 */
export function rollupHooks(plugin: BundlerPlugin): Omit<Plugin, 'name'> {
  return {
    resolveId: {
      order: 'pre',
      filter: { id: [SHARED_SPECIFIER, /^deep\/runtime$/] },
      handler(source, importer = '', options) {
        if (plugin.shared.has(source)) return source;
        const shared = plugin.shared.get(importer);
        return shared && this.resolve(source, shared.importer, options);
      },
    },
    load: {
      order: 'pre',
      filter: { id: SHARED_SPECIFIER },
      handler: (id) => plugin.shared.get(id)?.code,
    },
    buildEnd() {
      if (!this.meta.watchMode) endBuild();
    },
    closeWatcher: endBuild,
  };
}
