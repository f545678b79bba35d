// Decorator metadata names the type of each member, which for an imported enum or alias takes the whole program.
import { dirname } from 'node:path';
import type { API, RawCompilerOptions, Snapshot, SyntheticProjectId } from 'typescript/sync';
import type { Expanded } from '../contract/compilation.js';
import { ts } from './api.js';
import type { Config } from './config.js';
import { compilerOptionsFor } from './options.js';

/** Whether a project's class fields are defined, as the language has it, and not assigned. */
export function definesFields({ useDefineForClassFields, target = Infinity }: RawCompilerOptions): boolean {
  return useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022;
}

/** A text as `tsc` emits it within its project, but with imports and JSX left as they are. */
export function emitWithTypes(api: API, config: Config, file: string, text: string): Expanded | undefined {
  const { snapshot, id, compilerOptions } = programOf(api, config);
  const rootFiles = [...config.parsed.fileNames, file];
  const isAsLoaded = snapshot.getProject(id)?.program.getSourceFile(file)?.text === text;
  const overlay = isAsLoaded
    ? undefined
    : snapshot.update({
        fileSystem: { kind: 'layer', files: { [file]: text } },
        reconfigurePrograms: config.members.has(file) ? undefined : [{ id, rootFiles, compilerOptions }],
        ensurePrograms: true,
      });
  const outputs = [...(overlay ?? snapshot).getProject(id)!.program.getJavaScriptEmit([file]).outputFiles];
  overlay?.dispose();
  const code = outputs.find(([name]) => !name.endsWith('.map'))?.[1].text;
  const map = outputs.find(([name]) => name.endsWith('.map'))?.[1].text;
  // TypeScript emits nothing for the sources of an installed package.
  return code && map ? { code, map: JSON.parse(map) } : undefined;
}

interface Loaded {
  api: API;
  snapshot: Snapshot;
  id: SyntheticProjectId;
  compilerOptions: RawCompilerOptions;
}

const programs = new WeakMap<Config, Loaded>();

function programOf(api: API, config: Config): Loaded {
  const known = programs.get(config);
  if (known?.api === api) return known;
  const compilerOptions = optionsFor(config);
  const snapshot = api.createSnapshot({
    createPrograms: [{ rootFiles: config.parsed.fileNames, compilerOptions }],
  });
  const loaded = { api, snapshot, id: snapshot.operation.createdPrograms[0].id, compilerOptions };
  programs.set(config, loaded);
  return loaded;
}

function optionsFor(config: Config): RawCompilerOptions {
  return {
    ...compilerOptionsFor(config, dirname(config.path), false),
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    jsx: ts.JsxEmit.Preserve,
    useDefineForClassFields: definesFields(config.parsed.options),
    // Other files are compiled one at a time, and so need the enums and the helpers to be there.
    preserveConstEnums: true,
    importHelpers: false,
    noEmitHelpers: false,
    rewriteRelativeImportExtensions: false,
    sourceMap: true,
    inlineSourceMap: false,
  };
}
