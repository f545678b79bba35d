import { mentionsMacro, type Expanded, type SourceMap } from '../../compiler/src/index.js';
import { DeepError } from '../../runtime/src/index.js';
import type { LoaderContext } from './bundlers/loader-context.js';
import { dependOnOwnFile, keepFresh, type AuditOptions } from './bundlers/loader-freshness.js';
import { shareAsFiles } from './bundlers/shared-files.js';
import { shareInline, type RoutineOptions } from './bundlers/shared-inline.js';
import type { Sharing } from './bundlers/sharing.js';
import { forTypeChecking } from './bundlers/ts-loader.js';
import { expand } from './expansion/expand.js';
import { checkOptions } from './expansion/options.js';
import { chainMaps } from './expansion/source-maps.js';

/** A webpack-style loader that expands `deep/macro`. It must run before the loader that strips the types. */
export default function deepLoader(
  this: LoaderContext,
  source: string,
  map?: SourceMap | string,
  meta?: unknown,
): void {
  const { routine } = this.getOptions() as RoutineOptions;
  if (routine !== undefined) return this.callback(null, routine);
  let expanded: Expanded | undefined;
  try {
    if (mentionsMacro(source)) expanded = expandResource(this, source);
  } catch (error) {
    if (!(error instanceof DeepError)) throw error;
    return this.callback(withoutStack(error));
  }
  if (!expanded) return this.callback(null, source, map, meta);
  expanded = forTypeChecking(this, source, expanded);
  this.callback(null, expanded.code, map ? chainMaps(expanded.map, map) : expanded.map);
}

function expandResource(context: LoaderContext, source: string): Expanded | undefined {
  const { audited: _, ...given } = context.getOptions() as AuditOptions;
  const sharing = sharingFor(context);
  const options = { ...checkOptions(given), shared: sharing?.specifier };
  const warn = (message: string): void => context.emitWarning(withoutStack(new Error(message)));
  try {
    const expansion = expand(context.resourcePath, source, options, { warn });
    return expansion && sharing ? { ...expansion, code: sharing.publish(expansion) } : expansion;
  } finally {
    keepFresh(context, source, options);
  }
}

function sharingFor(context: LoaderContext): Sharing | undefined {
  const { mode, rootContext, resourcePath } = context;
  if (mode === 'development') return undefined;
  if (context._compiler?.webpack) {
    return shareAsFiles(rootContext, resourcePath, (file) => dependOnOwnFile(context, file));
  }
  return process.env.TURBOPACK ? shareInline(rootContext, resourcePath) : undefined;
}

/** The message has the user's line; the stack has only ours. */
function withoutStack(error: Error): Error {
  return Object.assign(error, { stack: '', hideStack: true });
}
