import { resolve } from 'node:path';
import type * as Babel from '@babel/core';
import { formatDiagnostic, mentionsMacro, throwIfFailed } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import type { Options } from '../expansion/options.js';
import { outcomeOf } from '../expansion/outcome.js';
import { keepFresh, type Runner } from './caches.js';
import { applyEdits, detachOpening, hoist, type Api } from './edit-tree.js';

const expanded = new WeakSet<object>();

/**
 * Rewrites the macro's imports and calls in a file's tree, once, and gives the step that adds the routines.
 * That step belongs in a visitor: before the visitors start, plugins count on each function having a place in the source.
 */
export function expandFile(
  babel: Api,
  file: Babel.BabelFile,
  options: Options,
  dependOn?: Runner['dependOn'],
): (() => void) | undefined {
  const { program } = file.ast;
  if (!file.code && importsMacro(babel, program)) {
    throw new DeepError('NO_SOURCE', 'deep needs the source text: pass it to Babel along with the tree.');
  }
  // An earlier pass may have expanded the tree already, while the text stays as it was.
  if (!mentionsMacro(file.code ?? '') || expanded.has(file.ast) || !importsMacro(babel, program))
    return undefined;
  expanded.add(file.ast);

  const outcome = outcomeOf(file.opts.filename ?? resolve('unnamed.ts'), file.code, options);
  if (!outcome) return undefined;
  const { diagnostics, edits, hoisted } = outcome.compilation;
  const stamp = keepFresh(outcome, { caller: file.opts.caller?.name, dependOn });
  throwIfFailed(diagnostics);
  for (const warning of diagnostics) console.warn(formatDiagnostic(warning));

  const opening = detachOpening(program);
  applyEdits(babel, program, edits);
  // Other plugins, such as the one that drops unused imports, go by the bindings.
  file.path.scope.crawl();
  return () => {
    hoist(babel, program, stamp + hoisted.code, opening);
    file.path.scope.crawl();
  };
}

function importsMacro({ types }: Api, program: Babel.types.Program): boolean {
  let isFound = false;
  types.traverseFast(program, (node) => {
    isFound ||= node.type === 'StringLiteral' && node.value === 'deep/macro';
  });
  return isFound;
}
