// Before Node 22.15, module hooks can't serve `require` in full, so its loader is extended in the old way.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isUserScript } from '../project/scripts.js';
import { sourceSpecifier } from './resolve.js';
import type * as Compiler from './to-javascript.js';
import { watchFile } from './watch-mode.js';

interface LoadingModule {
  filename?: string | null;
  _compile(source: string, file: string): void;
}

interface Loader {
  _extensions: Record<string, (module: LoadingModule, file: string) => void>;
  _resolveFilename(request: string, parent?: LoadingModule, ...rest: unknown[]): string;
}

/** Lets `require` load TypeScript, and JavaScript that imports the macro. */
export function extendRequire(): void {
  const loader = Module as unknown as Loader;
  const { _extensions: extensions, _resolveFilename: resolveFilename } = loader;
  const loadJavaScript = extensions['.js'];

  // Node gives this function every extension that it doesn't know, too.
  extensions['.js'] = (module, file) => {
    const source = isUserScript(file) ? compile(file) : undefined;
    if (source === undefined) loadJavaScript(module, file);
    else module._compile(source, file);
  };
  loader._resolveFilename = (request, parent, ...rest) => {
    const importer = parent?.filename ? pathToFileURL(parent.filename).href : undefined;
    return resolveFilename.call(Module, sourceSpecifier(request, importer), parent, ...rest);
  };
}

function compile(file: string): string | undefined {
  const source = readFileSync(file, 'utf8');
  if (/\.[cm]?js$/.test(file) && !/require\(['"]deep\/macro/.test(source)) return undefined;
  // It is loaded on demand, so that a program of ES modules never pays for a second copy of the compiler.
  const { toJavaScript } = createRequire(import.meta.url)('./to-javascript.js') as typeof Compiler;
  return toJavaScript(file, source, watchFile, 'commonjs')?.source;
}

/** Swaps the stand-in that Node gives a module from an asynchronous hook for the real `require`. */
export function withRealRequire(source: string): string {
  const prologue = /^(#!.*\n)?("use strict";)?/;
  return source.replace(prologue, "$&require = require('node:module').createRequire(__filename);");
}
