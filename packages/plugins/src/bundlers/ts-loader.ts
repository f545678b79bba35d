import { createRequire } from 'node:module';
import type { Expanded } from '../../../compiler/src/index.js';
import type { LoaderContext } from './loader-context.js';

const TS_LOADER = /[\\/]ts-loader[\\/]/;

/**
 * ts-loader checks the text that it was last given, and writes declarations from it, once all modules are built.
 * Generated code has no types, so ts-loader is given the user's own text again before that, and its output dropped.
 * Says whether it is in the chain of loaders, and checks types.
 */
export function checkOriginal(context: LoaderContext, source: string): boolean {
  const loaderIndex = context.loaders.findIndex(({ path }) => TS_LOADER.test(path));
  if (loaderIndex < 0 || loaderIndex > context.loaderIndex) return false;
  const { path, options: given } = context.loaders[loaderIndex];
  const options: object = (typeof given === 'string' ? parseQuery(given) : given) ?? {};
  if ('transpileOnly' in options && options.transpileOnly) return false;

  const ignore = (): void => {};
  const aside = {
    loaderIndex,
    getOptions: () => options,
    async: () => ignore,
    cacheable: ignore,
    clearDependencies: ignore,
    addDependency: ignore,
    addBuildDependency: ignore,
    _module: { buildMeta: {} },
  };
  const replay = Object.create(context, Object.getOwnPropertyDescriptors(aside));
  context._compilation?.hooks?.finishModules.tap('deep', () =>
    createRequire(import.meta.url)(path).call(replay, source),
  );
  return true;
}

/** With `noEmitOnError`, an error in the generated code would leave the module with no output. */
export function unchecked({ code, map }: Expanded): Expanded {
  const [shebang] = /^(#!.*\n)?/.exec(code) as string[];
  const lines = map.mappings.split(';').toSpliced(shebang ? 1 : 0, 0, '');
  return {
    code: `${shebang}// @ts-nocheck\n${code.slice(shebang.length)}`,
    map: { ...map, mappings: lines.join(';') },
  };
}

function parseQuery(query: string): object {
  return query.startsWith('{') ? JSON.parse(query) : Object.fromEntries(new URLSearchParams(query));
}
