import type { SourceMap } from '../../../compiler/src/index.js';

/** What deep uses of the context that webpack, Rspack and Turbopack give a loader. */
export interface LoaderContext {
  resourcePath: string;
  rootContext: string;
  mode?: string;
  loaders: { path: string; options?: unknown }[];
  loaderIndex: number;
  _compiler?: { webpack?: unknown; watchMode?: boolean };
  _compilation?: { hooks?: { finishModules: { tap(name: string, callback: () => void): void } } };
  fs?: { purge?(file: string): void };
  getOptions(): object;
  cacheable(flag: boolean): void;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  clearDependencies(): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: SourceMap | string, meta?: unknown): void;
}

/** Runs `declare` now, and again whenever a later loader clears the module's dependencies, as ts-loader does. */
export function declareLastingly(context: LoaderContext, declare: () => void): void {
  const { clearDependencies } = context;
  context.clearDependencies = () => {
    clearDependencies.call(context);
    declare();
  };
  declare();
}
