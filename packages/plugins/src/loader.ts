import { dirname } from 'node:path';
import { mentionsMacro } from '../../compiler/src/index.js';
import type { SourceMap } from '../../compiler/src/types.js';
import { DeepError } from '../../runtime/src/errors.js';
import { sharedFolder, sharedSpecifier, writeShared } from './bundlers/shared-files.js';
import { expand, type Expansion } from './expand.js';
import { checkOptions } from './options.js';
import { chainMaps } from './source-maps.js';

/** What the loader uses of the context that webpack, Rspack and Turbopack give it. */
interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  mode?: string;
  _compiler?: { webpack?: unknown };
  getOptions(): object;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: SourceMap | string, meta?: unknown): void;
}

/** A webpack-style loader that expands `deep/macro`. It must run before the loader that strips the types. */
export default function deepLoader(
  this: LoaderContext,
  source: string,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  let expansion: Expansion | undefined;
  try {
    if (mentionsMacro(source)) expansion = expandResource(this, source);
  } catch (error) {
    if (!(error instanceof DeepError)) throw error;
    // The mend may be a file that doesn't exist yet.
    this.addContextDependency(dirname(this.resourcePath));
    return this.callback(withoutStack(error));
  }
  if (!expansion) return this.callback(null, source, map, meta);
  this.callback(null, expansion.code, map ? chainMaps(expansion.map, map) : { ...expansion.map });
}

function expandResource(context: LoaderContext, source: string): Expansion | undefined {
  const file = context.resourcePath;
  // Turbopack has no compiler to show, and doesn't see files that are written while it builds.
  const shares = context.mode !== 'development' && context._compiler?.webpack !== undefined;
  const folder = shares ? sharedFolder(context.rootContext, file) : undefined;
  const shared = folder === undefined ? undefined : (id: string): string => sharedSpecifier(folder, file, id);
  const expansion = expand(
    file,
    source,
    { ...checkOptions(context.getOptions()), shared },
    {
      watch: (dependency) => context.addDependency(dependency),
      warn: (message) => context.emitWarning(withoutStack(new Error(message))),
    },
  );
  // As dependencies, they are written again if they have been deleted and the bundler's cache hasn't.
  for (const module of expansion?.modules ?? []) context.addDependency(writeShared(folder!, module));
  return expansion;
}

/** The message has the user's line; the stack has only ours. */
function withoutStack(error: Error): Error {
  return Object.assign(error, { stack: '', hideStack: true });
}
