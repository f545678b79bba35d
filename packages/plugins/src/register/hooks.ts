// Node's module hooks. None waits for the next in the chain, so they serve as synchronous and as asynchronous ones.
import { readFileSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { isUserScript } from '../project/scripts.js';
import { withRealRequire } from './commonjs.js';
import { isTypeScript } from './extensions.js';
import { sourceFile } from './resolve.js';
import { toJavaScript, type NodeModule } from './to-javascript.js';
import { watchFile } from './watch-mode.js';

interface Context {
  parentURL?: string;
  conditions: Iterable<string>;
  importAttributes?: { type?: string };
}

type Next<Result> = (target: string, context: Context) => Result;

/** Set where the hooks are asynchronous, and so have a thread of their own. */
let watchPort: MessagePort | undefined;

/** Node calls this as it starts asynchronous hooks. */
export function initialize(port: MessagePort): void {
  watchPort = port;
}

/** Lets an import name a TypeScript file in any way that TypeScript allows. */
export function resolve<Result>(specifier: string, context: Context, next: Next<Result>): Result {
  const importer = context.parentURL?.startsWith('file:') ? fileURLToPath(context.parentURL) : '';
  if (!isTypeScript(importer)) return next(specifier, context);
  const conditions = [...context.conditions];
  if (conditions.includes('require'))
    return next(sourceFile(specifier, importer, conditions) ?? specifier, context);
  // Unlike a `require`, an import names a URL.
  const [, path, query] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? ['', '', ''];
  const file = sourceFile(unescape(path), importer, conditions);
  return next(file ? pathToFileURL(file).href + query : specifier, context);
}

/** Loads TypeScript, and JavaScript that imports the macro. */
export function load<Result>(
  url: string,
  context: Context,
  next: Next<Result>,
): Result | (NodeModule & { shortCircuit: true }) {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  // TypeScript lets JSON be imported without the attribute that Node asks for.
  if (file.endsWith('.json') && context.importAttributes && !context.importAttributes.type) {
    return next(url, { ...context, importAttributes: { type: 'json' } });
  }
  const module = isUserScript(file) && toJavaScript(file, readFileSync(file, 'utf8'), watch);
  if (!module) return next(url, context);
  const { format, source } = module;
  return {
    format,
    source: watchPort && format === 'commonjs' ? withRealRequire(source) : source,
    shortCircuit: true,
  };
}

function watch(file: string): void {
  if (watchPort) watchPort.postMessage(file);
  else watchFile(file);
}
