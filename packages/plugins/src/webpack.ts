import { createWebpackPlugin } from 'unplugin';
import { addLoader, type Compiler, type CompilerPlugin } from './bundlers/add-loader.js';
import { checkOptions, type Options } from './expansion/options.js';

/** The webpack plugin that expands `deep/macro`, ahead of the loader that strips the types. */
export default function deep(options?: Options): CompilerPlugin {
  const checked = checkOptions(options);
  return createWebpackPlugin(() => ({
    name: 'deep',
    webpack: (compiler: Compiler) => addLoader(compiler, checked),
  }))(undefined);
}
