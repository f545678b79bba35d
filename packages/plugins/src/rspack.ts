import { addLoader, type CompilerPlugin } from './bundlers/add-loader.js';
import { checkOptions, type Options } from './expansion/options.js';

/** The Rspack plugin that expands `deep/macro`, ahead of the loader that strips the types. */
export default function deep(options?: Options): CompilerPlugin {
  const checked = checkOptions(options);
  return { apply: (compiler) => addLoader(compiler, checked) };
}
