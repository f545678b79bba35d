import type { HookFnMap, UnpluginOptions } from 'unplugin';
import { isComponent, type CompileOptions } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { expand } from '../expansion/expand.js';
import { Ledger } from '../expansion/ledger.js';
import { checkOptions, type Options } from '../expansion/options.js';
import type { Outcome } from '../expansion/outcome.js';
import { Signal } from '../expansion/signal.js';

/** The specifier of a shared module. */
export const SHARED_SPECIFIER = /^(\.\/|virtual:)__deep__\/[^/]+\.js$/;

const SCRIPT_ID = /^[^\0?][^?]*\.[cm]?[jt]sx?(\?|$)/;
/** A whole component, and not one of the blocks that its framework's plugin asks for by a query. */
export const COMPONENT_ID = /^[^\0?][^?]*\.(vue|svelte)(?!\?(.*&)?(vue|svelte|raw|url)\b)(\?|$)/;

/** The file of a module. */
export function fileOf(id: string): string {
  return id.replace(/\?.*/s, '');
}

/** What the plugins for Vite, Rollup, Rolldown and esbuild have in common. */
export class BundlerPlugin {
  /** Whether routines go in modules of their own. A bundler that won't bundle them turns this off. */
  shares = true;
  /** By specifier, each shared module's code, and a file that imports it, from which `deep/runtime` can be resolved. */
  readonly shared = new Map<string, { code: string; importer: string }>();
  readonly ledger = new Ledger();
  readonly signal = new Signal();
  /** Is told of each module that has been expanded, or has failed to be. Gives the files for the bundler to watch. */
  track: (outcome: Outcome) => string[] = ({ compilation }) => compilation.dependencies;
  readonly #options: Options;

  constructor(options: Options | undefined) {
    this.#options = checkOptions(options);
  }

  /** The hooks that unplugin adapts to each bundler. `ids` are those of the modules that it takes, besides scripts. */
  hooks(...ids: RegExp[]): UnpluginOptions {
    const transform: UnpluginOptions['transform'] = {
      filter: { id: [SCRIPT_ID, ...ids], code: 'deep/macro' },
      handler: transformFor(this),
    };
    // The macro needs the types, so it goes first wherever the user has listed it.
    return { name: 'deep', enforce: 'pre', transform: Object.assign(transform, { order: 'pre' }) };
  }

  /** How a file is compiled. */
  optionsFor(file: string): CompileOptions {
    // The specifier is relative, as library builds leave every bare one out of the bundle.
    if (this.shares) return { ...this.#options, shared: (id) => `./__deep__/${id}.js` };
    // Routines in a component's script would be made anew for each instance, and be taken for its state.
    return isComponent(file)
      ? { ...this.#options, shared: (id) => `virtual:__deep__/${id}.js` }
      : this.#options;
  }
}

function transformFor(plugin: BundlerPlugin): HookFnMap['transform'] {
  return function (source, id) {
    const file = fileOf(id);
    const options = plugin.optionsFor(file);
    const record = (): void => {
      const outcome = plugin.ledger.record(id, file, source, options);
      for (const watched of outcome ? plugin.track(outcome) : []) this.addWatchFile(watched);
    };
    try {
      const expansion = expand(file, source, options, { warn: (message) => this.warn(message) });
      if (!expansion) return undefined;
      record();
      for (const { id: name, code } of expansion.modules) {
        plugin.shared.set(options.shared?.(name) as string, { code, importer: file });
      }
      const meta = { deep: { fingerprint: plugin.ledger.fingerprintOf(id) } };
      return { code: expansion.code, map: expansion.map, meta };
    } catch (error) {
      if (!(error instanceof DeepError)) throw error;
      record();
      // esbuild forgets the files to watch when a plugin throws.
      return void this.error({ message: error.message, code: error.code });
    }
  };
}
