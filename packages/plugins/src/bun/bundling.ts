import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import type { Options } from '../expansion/options.js';
import { outcomeOf } from '../expansion/outcome.js';
import { isUserScript, SCRIPT_FILE } from '../project/scripts.js';
import { touchWhenStale } from '../staleness/touch.js';
import { asExpandedScript, asScript, type Builder } from './loading.js';

const specifierOf = (id: string): string => `./__deep__/${id}.js`;
const SHARED_SPECIFIER = /^\.\/__deep__\//;

/** Expands the macro in `Bun.build` and in Bun's dev server, with one copy of each type's routines. */
export function setUpBundling(builder: Builder, options: Options): void {
  // A shared module passes for a file beside its first importer, from where `deep/runtime` can be resolved.
  const pathBySpecifier = new Map<string, string>();
  const codeByPath = new Map<string, string>();

  builder.onResolve({ filter: SHARED_SPECIFIER }, ({ path: specifier }) => {
    const path = pathBySpecifier.get(specifier);
    return path ? { path } : undefined;
  });
  builder.onLoad({ filter: SCRIPT_FILE }, ({ path: file }) => {
    const shared = codeByPath.get(file);
    if (shared) return asScript(file, shared);
    const source = isUserScript(file) ? readFileSync(file, 'utf8') : '';
    const outcome = outcomeOf(file, source, { ...options, shared: specifierOf });
    if (!outcome) return undefined;
    touchWhenStale(outcome);
    for (const { id, code } of outcome.compilation.modules) {
      if (pathBySpecifier.has(specifierOf(id))) continue;
      const path = join(dirname(file), `__deep__${id}.js`);
      pathBySpecifier.set(specifierOf(id), path);
      codeByPath.set(path, code);
    }
    return asExpandedScript(outcome);
  });
}
