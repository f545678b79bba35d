import { dirname, join, resolve } from 'node:path';
import type { RawCompilerOptions } from 'typescript/sync';
import type { Config } from './config.js';
import { examine } from './disk.js';
import { foldersAbove, withSlashes } from './files.js';
import { ts } from './api.js';

/** With the settings that TypeScript 7 parses but doesn't act on. */
type Options = RawCompilerOptions & { baseUrl?: string; pathsBasePath?: string };

/** The values of `moduleResolution` that TypeScript 7 has dropped. */
const CLASSIC = 1;
const NODE10 = 2;

/** Whether a project looks for modules in each folder above the importing file, as TypeScript once did. */
export function resolvesClassically({ parsed }: Config): boolean {
  return (parsed.options.moduleResolution as number | undefined) === CLASSIC;
}

/** Whether a project gives names of its own to its files. */
export function hasAliases({ parsed }: Config): boolean {
  const { paths, baseUrl }: Options = parsed.options;
  return Boolean(paths ?? baseUrl);
}

/** Whether the TypeScript that a project has installed is older than 6, and so has other defaults. */
function usesOldDefaults(config: Config): boolean {
  for (const folder of foldersAbove(config.path)) {
    const major = examine(withSlashes(join(folder, 'node_modules/typescript/package.json')), majorVersion);
    if (major) return Number(major) < 6;
  }
  return false;
}

function majorVersion(manifest = ''): string {
  return /"version":\s*"(\d+)\./.exec(manifest)?.[1] ?? '';
}

/** The `moduleResolution` that TypeScript 5 takes for CommonJS, which is also its `module` for an old `target`. */
function oldDefaultResolution({ module, target }: Options): number | undefined {
  const isCommonJS =
    module === undefined ? (target ?? 0) < ts.ScriptTarget.ES2015 : module === ts.ModuleKind.CommonJS;
  return isCommonJS ? NODE10 : undefined;
}

/** `paths` with absolute targets, and with an entry that does what `baseUrl` did. */
function pathsOf({ paths = {}, baseUrl, pathsBasePath = '' }: Options): Record<string, string[]> {
  const absolute = (target: string): string => withSlashes(resolve(baseUrl ?? pathsBasePath, target));
  const entries = Object.entries(paths).map(([pattern, targets]) => [pattern, targets.map(absolute)]);
  const result: Record<string, string[]> = Object.fromEntries(entries);
  if (baseUrl) result['*'] = [...(result['*'] ?? []), absolute('*')];
  return result;
}

/**
 * The options under which TypeScript 7 reads a project as the project's own TypeScript does.
 *
 * A bundler finds more than a tsconfig may allow for. So `lenient` options, which are slower, take in every
 * `@types` package and `lib`, and resolve as a bundler does. They are for when a type doesn't resolve otherwise.
 */
export function compilerOptionsFor(
  config: Config | undefined,
  folder: string,
  lenient: boolean,
): RawCompilerOptions {
  const given: Options = config?.parsed.options ?? {};
  const { ModuleKind, ModuleResolutionKind, ScriptTarget, JsxEmit } = ts;
  const isOld = config !== undefined && usesOldDefaults(config);
  const options: Options = {
    jsx: JsxEmit.Preserve,
    // Without a tsconfig, this says where `@types` packages are looked for.
    configFilePath: withSlashes(join(config ? dirname(config.path) : folder, 'tsconfig.json')),
    ...(isOld && { strict: false, types: ['*'] }),
    ...given,
    target: ScriptTarget.ESNext,
    paths: pathsOf(given),
    baseUrl: undefined,
  };
  const resolution: number | undefined =
    given.moduleResolution ?? (isOld ? oldDefaultResolution(given) : undefined);
  const isDropped = resolution === CLASSIC || resolution === NODE10;
  const isNodeNext = (given.module ?? 0) >= ModuleKind.Node16 && given.module !== ModuleKind.Preserve;
  if (lenient || isDropped || (!resolution && !isNodeNext)) {
    options.module = ModuleKind.Preserve;
    options.moduleResolution = ModuleResolutionKind.Bundler;
  }
  if (lenient) return { ...options, lib: undefined, noLib: false, types: ['*', ...(given.types ?? [])] };
  return isDropped ? { ...options, resolvePackageJsonExports: false } : options;
}
