import type { Plugin } from 'rollup';
import { endBuild } from '../expansion/expand.js';
import { SHARED_SPECIFIER, type BundlerPlugin } from './transform.js';

type Hooks = Omit<Plugin, 'name'>;

/**
 * The hooks that serve the shared modules from memory, for bundlers with Rollup's plugin interface.
 * A module's id is its specifier: the usual NUL in front would match a library's `external: /^[^./]/`.
 */
export function sharingHooks(plugin: BundlerPlugin): Hooks {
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
  };
}

/** The hooks that keep their builds and watch modes fresh. Vite's dev server calls them too, but isn't a build. */
export function buildHooks({ ledger, signal }: BundlerPlugin, isBuild = (): boolean => true): Hooks {
  return {
    buildStart() {
      if (!isBuild()) return;
      ledger.stale();
      if (this.meta.watchMode) this.addWatchFile(signal.path);
    },
    // Rollup's cache compares only a module's own text.
    shouldTransformCachedModule: ({ id, meta }) =>
      meta.deep && meta.deep.fingerprint !== ledger.fingerprintOf(id) ? true : null,
    buildEnd() {
      if (!isBuild()) return;
      if (this.meta.watchMode) ledger.watch(() => signal.raise());
      else endBuild();
    },
    closeWatcher() {
      ledger.close();
      endBuild();
    },
  };
}
