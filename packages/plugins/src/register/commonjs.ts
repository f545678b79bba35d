// Before Node 22.15, module hooks can't serve `require` in full, so its loader is extended in the old way.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { isUserScript } from '../project/scripts.js';
import { isTypeScript } from './extensions.js';
import type * as Resolver from './resolve.js';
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
    return resolveFilename.call(Module, resolve(request, parent?.filename ?? ''), parent, ...rest);
  };
}

/** The compiler is loaded on demand, so that a program of ES modules never pays for a second copy of it. */
const load = createRequire(import.meta.url);

function resolve(request: string, importer: string): string {
  if (!isTypeScript(importer)) return request;
  const { sourceFile, requireConditions } = load('./resolve.js') as typeof Resolver;
  return sourceFile(request, importer, requireConditions) ?? request;
}

function compile(file: string): string | undefined {
  const source = readFileSync(file, 'utf8');
  if (/\.[cm]?js$/.test(file) && !/require\(['"]deep\/macro/.test(source)) return undefined;
  const { toJavaScript } = load('./to-javascript.js') as typeof Compiler;
  return toJavaScript(file, source, watchFile, 'commonjs')?.source;
}

/** Swaps the stand-in that Node gives a module from an asynchronous hook for the real `require`. */
export function withRealRequire(source: string): string {
  const prologue = /^(#!.*\n)?("use strict";)?/;
  return source.replace(prologue, "$&require = require('node:module').createRequire(__filename);");
}
