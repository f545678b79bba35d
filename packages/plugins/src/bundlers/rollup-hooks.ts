import type { Plugin } from 'rollup';
import { mentionsMacro } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { endBuild } from '../expansion/expand.js';
import { SHARED_SPECIFIER, type BundlerPlugin } from './transform.js';

type Hooks = Omit<Plugin, 'name'>;

const SCRIPT_ID = /^[^\0?][^?]*\.[cm]?[jt]sx?(\?|$)/;

/** The hook that expands the macro, in scripts and in the modules whose ids match any of `more`. */
export function transformHook(plugin: BundlerPlugin, ...more: RegExp[]): Hooks {
  const ids = [SCRIPT_ID, ...more];
  return {
    transform: {
      // The macro needs the types, so it goes first wherever the user has listed it.
      order: 'pre',
      filter: { id: ids, code: 'deep/macro' },
      handler(source, id) {
        // Older bundlers ignore the filter.
        if (!mentionsMacro(source) || !ids.some((pattern) => pattern.test(id))) return undefined;
        try {
          const expansion = plugin.transform(id, source, {
            warn: (message) => this.warn(message),
            watch: (file) => this.addWatchFile(file),
          });
          const meta = { deep: { fingerprint: plugin.ledger.fingerprintOf(id) } };
          return expansion && { code: expansion.code, map: expansion.map, meta };
        } catch (error) {
          if (!(error instanceof DeepError)) throw error;
          return this.error({ message: error.message, code: error.code });
        }
      },
    },
  };
}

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
