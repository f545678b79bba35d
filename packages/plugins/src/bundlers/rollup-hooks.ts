import type { Plugin } from 'rollup';
import { endBuild } from '../expand.js';
import { SHARED_SPECIFIER, type BundlerPlugin } from './transform.js';

const SHARED_PREFIX = '\0deep/';

/** The hooks for bundlers with Rollup's plugin interface: they serve the shared modules from memory. */
export function rollupHooks(plugin: BundlerPlugin): Omit<Plugin, 'name'> {
  const sharedAt = (id: string | undefined): { code: string; importer: string } | undefined =>
    id?.startsWith(SHARED_PREFIX)
      ? plugin.shared.get(id.slice(SHARED_PREFIX.length, -'.js'.length))
      : undefined;

  return {
    resolveId: {
      order: 'pre',
      filter: { id: [SHARED_SPECIFIER, /^deep\/runtime$/] },
      handler(source, importer, options) {
        const name = SHARED_SPECIFIER.exec(source)?.[1];
        if (name) return `${SHARED_PREFIX}${name}.js`;
        const shared = sharedAt(importer);
        return shared && this.resolve(source, shared.importer, options);
      },
    },
    load: {
      // oxlint-disable-next-line no-control-regex -- Rollup marks modules that aren't files with a NUL
      filter: { id: /^\0deep\// },
      handler: (id) => sharedAt(id)?.code,
    },
    buildEnd() {
      if (!this.meta.watchMode) endBuild();
    },
    closeWatcher: endBuild,
  };
}
