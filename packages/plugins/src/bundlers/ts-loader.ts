import { createRequire } from 'node:module';
import type { Expanded } from '../../../compiler/src/index.js';
import { afterClearing, type LoaderContext } from './loader-context.js';

const TS_LOADER = /[\\/]ts-loader[\\/]/;

/**
 * ts-loader checks each file, and writes its declarations, from the text that it was last given. Generated code has
 * no types, so once ts-loader has compiled that, it is given the user's own text, and its second output is dropped.
 * Gives what ts-loader, or whichever loader comes next, is to compile.
 */
export function forTypeChecking(context: LoaderContext, source: string, expanded: Expanded): Expanded {
  const index = context.loaders.findIndex(({ path }) => TS_LOADER.test(path));
  if (index < 0 || index > context.loaderIndex) return expanded;
  // It does this as soon as it has its output, unless it only transpiles.
  afterClearing(context, () => {
    if (context.loaderIndex === index) runAside(context, context.loaders[index].path, source);
  });
  return unchecked(expanded);
}

function runAside(context: LoaderContext, loader: string, source: string): void {
  const ignore = (): void => {};
  const aside = { async: () => ignore, cacheable: ignore, clearDependencies: ignore, addDependency: ignore };
  createRequire(import.meta.url)(loader).call(
    Object.create(context, Object.getOwnPropertyDescriptors(aside)),
    source,
  );
}

/** With `noEmitOnError`, an error in the generated code would leave the module with no output. */
function unchecked({ code, map }: Expanded): Expanded {
  const [shebang] = /^(#!.*\n)?/.exec(code) as string[];
  const lines = map.mappings.split(';').toSpliced(shebang ? 1 : 0, 0, '');
  return {
    code: `${shebang}// @ts-nocheck\n${code.slice(shebang.length)}`,
    map: { ...map, mappings: lines.join(';') },
  };
}
