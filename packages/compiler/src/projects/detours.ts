import { dirname } from 'node:path';
import type { StringLiteral } from 'typescript/ast';
import type { API, ModuleResolver, RawCompilerOptions } from 'typescript/sync';
import { configFor, type Config } from '../typescript/config.js';
import { dependOn, isFile } from '../typescript/disk.js';
import { foldersAbove, isInstalled, isLib } from '../typescript/files.js';
import { compilerOptionsFor, hasAliases, resolvesClassically } from '../typescript/options.js';
import type { View } from '../typescript/view.js';

interface Detour {
  moduleName: string;
  containingDirectory: string;
  result: { resolvedFileName: string };
}

/**
 * The imports that one program's options can't resolve: those in another project of a monorepo, which go by
 * that project's `baseUrl` and `paths`, and those that need classic resolution.
 */
export class Detours {
  readonly #detours = new Map<string, Detour>();
  readonly #seen = new Set<string>();

  constructor(
    readonly api: API,
    readonly own: Config | undefined,
  ) {}

  /** Looks at the files that are new in a program or have been edited, and says whether any needs a new detour. */
  extend(view: View, edited: string[]): boolean {
    const known = this.#detours.size;
    for (const file of edited) this.#seen.delete(file);
    for (const file of view.files) {
      if (isLib(file) || isInstalled(file) || this.#seen.has(file)) continue;
      this.#seen.add(file);
      const { config, consulted } = configFor(this.api, file);
      dependOn(consulted);
      if (!config || !(resolvesClassically(config) || (config !== this.own && hasAliases(config)))) continue;
      this.#follow(view, file, config);
    }
    return this.#detours.size > known;
  }

  #follow(view: View, file: string, config: Config): void {
    const containingDirectory = dirname(file);
    const resolver = this.api.createModuleResolver(compilerOptionsFor(config, containingDirectory, true));
    for (const { text: moduleName } of view.program.getSourceFile(file)!
      .imports as readonly StringLiteral[]) {
      if (moduleName.startsWith('.')) continue;
      const found =
        resolver.resolveModuleName(moduleName, containingDirectory).resolvedModule?.resolvedFileName ??
        (resolvesClassically(config) ? findAbove(moduleName, file) : undefined);
      if (!found || isInstalled(found) || !isFile(found)) continue;
      const detour = { moduleName, containingDirectory, result: { resolvedFileName: found } };
      this.#detours.set(`${containingDirectory}\0${moduleName}`, detour);
    }
    resolver.dispose();
  }

  /** A resolver that takes the detours, and goes by `options` otherwise. */
  resolver(options: RawCompilerOptions): ModuleResolver {
    return this.api.createModuleResolver(options, {
      moduleResolutions: { fallback: 'resolve', entries: [...this.#detours.values()] },
    });
  }
}

function findAbove(name: string, file: string): string | undefined {
  return foldersAbove(file)
    .flatMap((folder) => ['.ts', '.tsx', '.d.ts'].map((extension) => `${folder}/${name}${extension}`))
    .find((path) => isFile(path));
}
