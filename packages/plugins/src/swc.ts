import { resolve } from 'node:path';
import * as swc from '@swc/core';
import { mentionsMacro, type Inputs } from '../../compiler/src/index.js';
import { DeepError } from '../../runtime/src/index.js';
import { consoleHost, expand } from './expansion/expand.js';
import { checkOptions, type Options } from './expansion/options.js';
import { chainMaps } from './expansion/source-maps.js';

/** SWC's options, and deep's. A source that uses the macro needs `filename`. */
export type TransformOptions = swc.Options & Options;

/** For your cache or watcher: all on disk that could change an output. */
interface Basis {
  /** The other files that were read. */
  dependencies: string[];
  /** The folders in which a new or deleted entry matters. */
  folders: string[];
  /** The paths at which a new file matters. */
  missing: string[];
}

/** SWC's output, and what it was made from. */
export type TransformOutput = swc.Output & Basis;

/** SWC's `transform`, with `deep/macro` expanded first. */
export async function transform(source: string, options: TransformOptions = {}): Promise<TransformOutput> {
  const input = prepare(source, options);
  return { ...(await swc.transform(input.code, input.options)), ...input.basis };
}

/** SWC's `transformSync`, with `deep/macro` expanded first. */
export function transformSync(source: string, options: TransformOptions = {}): TransformOutput {
  const input = prepare(source, options);
  return { ...swc.transformSync(input.code, input.options), ...input.basis };
}

function prepare(
  source: string,
  { dynamic, ...options }: TransformOptions,
): { code: string; options: swc.Options; basis: Basis } {
  const checked = checkOptions({ dynamic });
  let basis: Basis = { dependencies: [], folders: [], missing: [] };
  if (!mentionsMacro(source)) return { code: source, options, basis };
  if (!options.filename) {
    throw new DeepError(
      'INVALID_OPTIONS',
      'deep/swc needs the "filename" option, to find the types that a file imports.',
    );
  }
  const file = resolve(options.cwd ?? '', options.filename);
  const expansion = expand(file, source, checked, {
    ...consoleHost,
    inputs: ({ files, folders, missing }: Inputs) => {
      basis = {
        dependencies: files.filter((path) => resolve(path) !== file),
        folders: [...folders],
        missing: [...missing],
      };
    },
  });
  if (!expansion) return { code: source, options, basis };

  const earlier = options.inputSourceMap;
  const map =
    typeof earlier === 'string'
      ? chainMaps(expansion.map, earlier)
      : { ...expansion.map, sources: [options.sourceFileName ?? options.filename] };
  return { code: expansion.code, options: { ...options, inputSourceMap: JSON.stringify(map) }, basis };
}
