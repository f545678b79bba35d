import { dirname } from 'node:path';
import { mentionsMacro, type SourceMap } from '../../compiler/src/index.js';
import { DeepError } from '../../runtime/src/index.js';
import { shareAsFiles } from './bundlers/shared-files.js';
import { shareInline, type RoutineOptions } from './bundlers/shared-inline.js';
import type { Sharing } from './bundlers/sharing.js';
import { expand, type Expansion } from './expansion/expand.js';
import { checkOptions } from './expansion/options.js';
import { chainMaps } from './expansion/source-maps.js';

/** What the loader uses of the context that webpack, Rspack and Turbopack give it. */
interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  mode?: string;
  _compiler?: { webpack?: unknown };
  fs?: { purge?(file: string): void };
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
  const { routine } = this.getOptions() as RoutineOptions;
  if (routine !== undefined) return this.callback(null, routine);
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
  const sharing = sharingFor(context);
  const expansion = expand(
    context.resourcePath,
    source,
    { ...checkOptions(context.getOptions()), shared: sharing?.specifier },
    {
      watch: (dependency) => context.addDependency(dependency),
      warn: (message) => context.emitWarning(withoutStack(new Error(message))),
    },
  );
  return expansion && sharing ? { ...expansion, code: sharing.publish(expansion) } : expansion;
}

function sharingFor(context: LoaderContext): Sharing | undefined {
  const { mode, rootContext, resourcePath } = context;
  if (mode === 'development') return undefined;
  if (context._compiler?.webpack) {
    return shareAsFiles(rootContext, resourcePath, (file) => {
      // The bundler may have noted that it was missing.
      context.fs?.purge?.(file);
      // It is then written again if it has been deleted and the bundler's cache hasn't.
      context.addDependency(file);
    });
  }
  return process.env.TURBOPACK ? shareInline(rootContext, resourcePath) : undefined;
}

/** The message has the user's line; the stack has only ours. */
function withoutStack(error: Error): Error {
  return Object.assign(error, { stack: '', hideStack: true });
}
