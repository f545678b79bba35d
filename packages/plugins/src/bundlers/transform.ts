import { isComponent, type CompileOptions } from '../../../compiler/src/index.js';
import { expand, type Expansion, type Host } from '../expansion/expand.js';
import { Ledger } from '../expansion/ledger.js';
import { checkOptions, type Options } from '../expansion/options.js';
import type { Outcome } from '../expansion/outcome.js';
import { Signal } from '../expansion/signal.js';

/** The specifier of a shared module. */
export const SHARED_SPECIFIER = /^(\.\/|virtual:)__deep__\/[^/]+\.js$/;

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

  /** Expands the macro in a module, or gives `undefined` if the module doesn't import it. */
  transform(
    id: string,
    source: string,
    { warn, watch }: Required<Pick<Host, 'warn' | 'watch'>>,
  ): Expansion | undefined {
    const file = fileOf(id);
    const options = this.#optionsFor(file);
    try {
      const expansion = expand(file, source, options, { warn });
      for (const { id: name, code } of expansion?.modules ?? []) {
        this.shared.set(options.shared?.(name) as string, { code, importer: file });
      }
      return expansion;
    } finally {
      const outcome = this.ledger.record(id, file, source, options);
      for (const watched of outcome ? this.track(outcome) : []) watch(watched);
    }
  }

  #optionsFor(file: string): CompileOptions {
    // The specifier is relative, as library builds leave every bare one out of the bundle.
    if (this.shares) return { ...this.#options, shared: (id) => `./__deep__/${id}.js` };
    // Routines in a component's script would be made anew for each instance, and be taken for its state.
    return isComponent(file)
      ? { ...this.#options, shared: (id) => `virtual:__deep__/${id}.js` }
      : this.#options;
  }
}
