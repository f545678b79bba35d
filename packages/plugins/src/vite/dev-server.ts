import { resolve, sep } from 'node:path';
import type { ModuleNode, Plugin, ViteDevServer } from 'vite';
import { fileOf, type BundlerPlugin } from '../bundlers/transform.js';

/** A save, or a checkout, comes as a burst of events. */
const SETTLE_MS = 2;

/**
 * Keeps a dev server's modules fresh. Each module that would come out differently is announced to the server's
 * watcher as changed, which every version of Vite, Vitest and the frameworks' plugins act on. Vite isn't told that
 * a module depends on a file of types, since it would then update the module after any edit of that file.
 */
export class DevServer {
  #watcher: ViteDevServer['watcher'] | undefined;
  #root = '';
  #settling: NodeJS.Timeout | undefined;
  readonly #watched = new Set<string>();
  /** The files that have been announced, until Vite asks which modules to update. */
  readonly #announced = new Set<string>();

  constructor(readonly plugin: BundlerPlugin) {}

  /** Starts to watch, by a server's watcher. */
  attach({ watcher, config }: ViteDevServer): void {
    if (config.server.watch === null || this.#watcher === watcher) return;
    this.#watcher = watcher;
    this.#watched.clear();
    this.plugin.ledger.watch((ids) => this.#announce(ids));
    // The ledger would find every change by itself, but later.
    watcher.on('all', () => {
      clearTimeout(this.#settling);
      this.#settling = setTimeout(() => this.#announce(this.plugin.ledger.stale()), SETTLE_MS).unref();
    });
    this.#root = resolve(config.root);
  }

  /** Has the watcher, which covers the root, cover some more files. */
  watch(files: string[]): void {
    for (const file of files) {
      const isOutside = !file.startsWith(this.#root + sep) && !file.includes(`${sep}node_modules${sep}`);
      if (isOutside && !this.#watched.has(file)) this.#watcher?.add(file);
      this.#watched.add(file);
    }
  }

  #announce(ids: string[]): void {
    for (const file of new Set(ids.map(fileOf))) {
      this.#announced.add(file);
      this.#watcher?.emit('change', file);
    }
  }

  /** A framework's plugin updates only the blocks whose text has changed, which an announced file has none of. */
  hotUpdateHook(): Plugin['handleHotUpdate'] {
    return {
      order: 'post',
      handler: ({ file, modules, server }): ModuleNode[] | undefined => {
        if (!this.#announced.delete(file) || modules.length > 0) return undefined;
        const all = [...(server.moduleGraph.getModulesByFile(file) ?? [])];
        return all.filter(({ url }) => !/[?&]type=(style|template)\b/.test(url));
      },
    };
  }

  /** Stops watching, unless the server that has closed has a successor, as in a restart. Says whether it did. */
  close(): boolean {
    if (this.#watcher && !(this.#watcher as { closed?: boolean }).closed) return false;
    clearTimeout(this.#settling);
    this.plugin.ledger.close();
    return true;
  }
}
