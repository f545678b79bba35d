import type { SourceMap } from '../../../compiler/src/index.js';

/** What deep uses of the context that webpack, Rspack and Turbopack give a loader. */
export interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  mode?: string;
  loaders: { path: string }[];
  loaderIndex: number;
  _compiler?: { webpack?: unknown; watchMode?: boolean };
  fs?: { purge?(file: string): void };
  getOptions(): object;
  cacheable(flag: boolean): void;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  clearDependencies(): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: SourceMap | string, meta?: unknown): void;
}

/** Runs `work` whenever a later loader clears the module's dependencies, as ts-loader does. */
export function afterClearing(context: LoaderContext, work: () => void): void {
  const { clearDependencies } = context;
  context.clearDependencies = () => {
    clearDependencies.call(context);
    work();
  };
}

/** Declares some of a module's dependencies, in a way that no later loader undoes. */
export function declareLastingly(context: LoaderContext, declare: () => void): void {
  declare();
  afterClearing(context, declare);
}
