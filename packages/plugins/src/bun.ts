import { DeepError } from '../../runtime/src/index.js';
import { setUpBundling } from './bun/bundling.js';
import type { Builder } from './bun/loading.js';
import { setUpRunning } from './bun/running.js';
import { checkOptions, type Options } from './expansion/options.js';

export type { Options };

declare const Bun: { version: string; semver: { order(a: string, b: string): number } };

const OLDEST = '1.3.0';

const isAtLeast = (version: string): boolean => Bun.semver.order(Bun.version, version) >= 0;

/** The Bun plugin that expands `deep/macro`: for `Bun.plugin` in a preload file, and for `Bun.build`. */
export default function deep(options?: Options): { name: string; setup(builder: object): void } {
  const checked = checkOptions(options);
  function setup(builder: Builder): void {
    if (!isAtLeast(OLDEST)) {
      throw new DeepError(
        'INVALID_OPTIONS',
        `deep/bun needs Bun ${OLDEST} or later, and this is ${Bun.version}.`,
      );
    }
    if (builder.config) setUpBundling(builder, checked);
    else setUpRunning(builder, checked, isAtLeast('1.5.0'));
  }
  return { name: 'deep', setup };
}
