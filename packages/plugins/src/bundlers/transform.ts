import { resolve } from 'node:path';
import type { HookFnMap, UnpluginOptions } from 'unplugin';
import { DeepError } from '../../../runtime/src/index.js';
import { expand, type Host } from '../expansion/expand.js';
import { checkOptions, type Options } from '../expansion/options.js';

/** The specifier of a shared module. It is relative, as library builds leave every bare one out of the bundle. */
export const SHARED_SPECIFIER = /^\.\/__deep__\/[^/]+\.js$/;

const specifierOf = (id: string): string => `./__deep__/${id}.js`;

const SCRIPT_ID = /^[^\0?][^?]*\.[cm]?[jt]sx?(\?|$)/;

/** What the plugins for Vite, Rollup, Rolldown and esbuild have in common. */
export class BundlerPlugin {
  /** Whether routines go in modules of their own. A bundler that won't bundle them turns this off. */
  shares = true;
  /** By specifier, each shared module's code, and a file that imports it, from which `deep/runtime` can be resolved. */
  readonly shared = new Map<string, { code: string; importer: string }>();
  /** For each module that uses the macro, the files that its routines were made from. */
  readonly dependencies = new Map<string, Set<string>>();
  /** The modules whose last expansion was an error. */
  readonly failed = new Set<string>();
  readonly #options: Options;

  constructor(options: Options | undefined) {
    this.#options = checkOptions(options);
  }

  /** The hooks that unplugin adapts to each bundler. */
  hooks(): UnpluginOptions {
    const transform: UnpluginOptions['transform'] = {
      filter: { id: SCRIPT_ID, code: 'deep/macro' },
      handler: transformFor(this, this.#options),
    };
    // The macro needs the types, so it goes first wherever the user has listed it.
    return { name: 'deep', enforce: 'pre', transform: Object.assign(transform, { order: 'pre' }) };
  }
}

function transformFor(plugin: BundlerPlugin, options: Options): HookFnMap['transform'] {
  return function (source, id) {
    const file = id.replace(/\?.*/s, '');
    const dependencies = new Set<string>();
    plugin.dependencies.set(id, dependencies);
    plugin.failed.delete(id);
    const shared = plugin.shares ? specifierOf : undefined;
    const host: Host = {
      watch: (dependency) => {
        dependencies.add(resolve(dependency));
        this.addWatchFile(dependency);
      },
      warn: (message) => this.warn(message),
    };
    try {
      const expansion = expand(file, source, { ...options, shared }, host);
      if (!expansion) return undefined;
      for (const { id: name, code } of expansion.modules)
        plugin.shared.set(specifierOf(name), { code, importer: file });
      return { code: expansion.code, map: expansion.map, meta: { deep: { expanded: true } } };
    } catch (error) {
      if (!(error instanceof DeepError)) throw error;
      plugin.failed.add(id);
      // esbuild forgets the files to watch when a plugin throws.
      return void this.error({ message: error.message, code: error.code });
    }
  };
}
