// Vite pre-bundles packages with none of the config's plugins, and a package of TypeScript may use the macro.
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin as EsbuildPlugin } from 'esbuild';
import type { DepOptimizationOptions, Rolldown } from 'vite';
import { expandOnLoad } from '../bundlers/esbuild-hooks.js';
import { transformHook } from '../bundlers/rollup-hooks.js';
import { BundlerPlugin } from '../bundlers/transform.js';
import { textOf, writeOnce } from '../expansion/cache-files.js';
import type { Options } from '../expansion/options.js';
import { Receipts } from '../expansion/receipts.js';

/** The optimiser's plugins also get Vite's scan for imports, which has no use for routines. */
const isScanner = ({ name }: { name?: string }): boolean => name?.startsWith('vite:dep-scan') ?? false;

/** Expands the macro in the packages that a dev server pre-bundles. */
export class Optimizer {
  readonly #plugin: BundlerPlugin;
  readonly #receipts: Receipts | undefined;
  /** Vite keeps its bundles for as long as the names of the optimiser's plugins stay the same. */
  readonly #name: string;

  constructor(
    root: string,
    options: Options | undefined,
    readonly hasRolldown: boolean,
  ) {
    const receipts = (this.#receipts = Receipts.open(root, 'optimizer'));
    this.#name = `deep:${options?.dynamic ?? 'default'}:${receipts ? generationOf(receipts) : ''}`;
    this.#plugin = new BundlerPlugin(options);
    this.#plugin.shares = false;
    this.#plugin.track = (outcome) => {
      receipts?.write(outcome);
      receipts?.audit();
      return [];
    };
  }

  /** What to add to an `optimizeDeps`. */
  settings(): DepOptimizationOptions {
    return this.hasRolldown
      ? { rolldownOptions: { plugins: [this.#forRolldown()] } }
      : { esbuildOptions: { plugins: [this.#forEsbuild()] } };
  }

  #forRolldown(): Rolldown.Plugin {
    const expanding = { name: 'deep', ...transformHook(this.#plugin) } as Rolldown.Plugin;
    return {
      name: this.#name,
      options(input) {
        const plugins = [input.plugins].flat(2) as { name?: string }[];
        return plugins.some((one) => one && isScanner(one))
          ? null
          : { ...input, plugins: [expanding, input.plugins] };
      },
    };
  }

  #forEsbuild(): EsbuildPlugin {
    return {
      name: this.#name,
      setup: (build) =>
        build.initialOptions.plugins?.some(isScanner) ? undefined : expandOnLoad(this.#plugin, build),
    };
  }

  /** Calls `restart` once a pre-bundled routine would come out differently. */
  watch(restart: () => void): void {
    this.#receipts?.ledger.watch(restart);
  }

  /** Stops watching. */
  close(): void {
    this.#receipts?.ledger.close();
  }
}

/** A token that is renewed whenever a receipt has proved untrue. */
function generationOf(receipts: Receipts): string {
  const file = join(receipts.folder, 'generation');
  if (receipts.revoke().length > 0) rmSync(file, { force: true });
  writeOnce(file, randomUUID());
  return textOf(file) ?? '';
}
