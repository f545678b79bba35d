import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DeepError } from '../../runtime/src/index.js';
import { isStamp, prepareMetro } from './babel/metro-stamp.js';

interface Store {
  name?: string;
  get(key: unknown): unknown;
  set(key: unknown, result: { dependencies?: { name: string }[] }): unknown;
  clear(): unknown;
}

interface MetroCache {
  FileStore: new (options: { root: string }) => Store;
}

type Resolver = (context: { resolveRequest: Resolver }, specifier: string, platform: unknown) => unknown;

/** What this uses of Metro's config. */
interface Config {
  cacheStores?: Store[] | ((cache: MetroCache) => Store[]);
  cacheVersion?: string;
  transformer?: object;
  resolver?: { resolveRequest?: Resolver };
}

/**
 * Wraps a Metro or Expo config, so that neither the cache nor the dev server serves a routine for a type that has
 * changed. It is `deep/babel` that expands the macro.
 */
export default function deep<T extends object>(config: T): T {
  if (config instanceof Function) return (async (base: object) => deep(await config(base))) as T;
  if (config instanceof Promise) return config.then(deep) as T;
  if (typeof config !== 'object' || !config) {
    throw new DeepError(
      'INVALID_OPTIONS',
      'deep/metro takes your Metro config: module.exports = deep(config).',
    );
  }
  prepareMetro();
  const { cacheStores = defaultStores, cacheVersion = '1.0', resolver, transformer } = config as Config;
  return {
    ...config,
    // What was cached without this wrapper has no stamps.
    cacheVersion: `${cacheVersion}+deep`,
    cacheStores: Array.isArray(cacheStores)
      ? cacheStores.map(withoutExpansions)
      : (cache: MetroCache) => cacheStores(cache).map(withoutExpansions),
    // A cache in memory, which no store hears of.
    transformer: { ...transformer, unstable_shareTransformResults: false },
    resolver: { ...resolver, resolveRequest: resolvingStamps(resolver?.resolveRequest) },
  };
}

function defaultStores({ FileStore }: MetroCache): Store[] {
  return [new FileStore({ root: join(tmpdir(), 'metro-cache') })];
}

/** Finding out whether a cached routine still holds would cost as much as writing it again, so none is kept. */
function withoutExpansions(store: Store): Store {
  return {
    name: store.name ?? store.constructor.name,
    get: (key) => store.get(key),
    set: (key, result) =>
      result.dependencies?.some(({ name }) => isStamp(name)) ? undefined : store.set(key, result),
    clear: () => store.clear(),
  };
}

function resolvingStamps(next: Resolver | undefined): Resolver {
  return (context, specifier, platform) =>
    isStamp(specifier) ? { type: 'empty' } : (next ?? context.resolveRequest)(context, specifier, platform);
}
