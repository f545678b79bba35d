import { createRspackPlugin } from 'unplugin';
import { addLoader, type Compiler, type CompilerPlugin } from './bundlers/add-loader.js';
import { checkOptions, type Options } from './expansion/options.js';

/** The Rspack plugin that expands `deep/macro`, ahead of the loader that strips the types. */
export default function deep(options?: Options): CompilerPlugin {
  const checked = checkOptions(options);
  return createRspackPlugin(() => ({
    name: 'deep',
    rspack: (compiler: Compiler) => addLoader(compiler, checked),
  }))(undefined);
}
