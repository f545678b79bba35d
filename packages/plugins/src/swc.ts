import { resolve } from 'node:path';
import * as swc from '@swc/core';
import { mentionsMacro } from '../../compiler/src/index.js';
import { DeepError } from '../../runtime/src/index.js';
import { consoleHost, expand } from './expansion/expand.js';
import { checkOptions, type Options } from './expansion/options.js';
import { chainMaps } from './expansion/source-maps.js';

/** SWC's options, and deep's. A source that uses the macro needs `filename`. */
export type TransformOptions = swc.Options & Options;

/** SWC's output, and for your cache or watcher the other files that it was made from. */
export type TransformOutput = swc.Output & { dependencies: string[] };

/** SWC's `transform`, with `deep/macro` expanded first. */
export async function transform(source: string, options: TransformOptions = {}): Promise<TransformOutput> {
  const input = prepare(source, options);
  return { ...(await swc.transform(input.code, input.options)), dependencies: input.dependencies };
}

/** SWC's `transformSync`, with `deep/macro` expanded first. */
export function transformSync(source: string, options: TransformOptions = {}): TransformOutput {
  const input = prepare(source, options);
  return { ...swc.transformSync(input.code, input.options), dependencies: input.dependencies };
}

function prepare(
  source: string,
  { dynamic, ...options }: TransformOptions,
): { code: string; options: swc.Options; dependencies: string[] } {
  const checked = checkOptions({ dynamic });
  const dependencies: string[] = [];
  if (!mentionsMacro(source)) return { code: source, options, dependencies };
  if (!options.filename) {
    throw new DeepError(
      'INVALID_OPTIONS',
      'deep/swc needs the "filename" option, to find the types that a file imports.',
    );
  }
  const file = resolve(options.cwd ?? '', options.filename);
  const expansion = expand(file, source, checked, {
    ...consoleHost,
    watch: (path) => dependencies.push(path),
  });
  if (!expansion) return { code: source, options, dependencies };

  const earlier = options.inputSourceMap;
  const map =
    typeof earlier === 'string'
      ? chainMaps(expansion.map, earlier)
      : { ...expansion.map, sources: [options.sourceFileName ?? options.filename] };
  return { code: expansion.code, options: { ...options, inputSourceMap: JSON.stringify(map) }, dependencies };
}
