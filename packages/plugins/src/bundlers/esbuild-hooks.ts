import { dirname, extname } from 'node:path';
import type { Loader, OnLoadResult, PartialMessage, PluginBuild } from 'esbuild';
import { mentionsMacro } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { textOf } from '../expansion/cache-files.js';
import { withInlineMap } from '../expansion/source-maps.js';
import { SCRIPT_FILE } from '../project/scripts.js';
import type { BundlerPlugin } from './transform.js';

/** Has esbuild load each script that uses the macro with the macro expanded. */
export function expandOnLoad(plugin: BundlerPlugin, build: PluginBuild): void {
  build.onLoad({ filter: SCRIPT_FILE }, ({ path, suffix }) => {
    const source = textOf(path) ?? '';
    if (!mentionsMacro(source)) return undefined;
    const extension = extname(path);
    const loader = build.initialOptions.loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader);
    const result = load(plugin, path + suffix, source);
    return result && { ...result, loader, resolveDir: dirname(path) };
  });
}

function load(plugin: BundlerPlugin, id: string, source: string): OnLoadResult | undefined {
  const warnings: PartialMessage[] = [];
  const watchFiles: string[] = [];
  try {
    const expansion = plugin.transform(id, source, {
      warn: (text) => warnings.push({ text }),
      watch: (file) => watchFiles.push(file),
    });
    return expansion && { contents: withInlineMap(expansion.code, expansion.map), warnings, watchFiles };
  } catch (error) {
    if (!(error instanceof DeepError)) throw error;
    // esbuild forgets the files to watch when a plugin throws.
    return { errors: [{ id: error.code, text: error.message, detail: error }], watchFiles };
  }
}
