// Node's module hooks. None waits for the next in the chain, so they serve as synchronous and as asynchronous ones.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { isUserScript } from '../project/scripts.js';
import { withRealRequire } from './commonjs.js';
import { sourceSpecifier } from './resolve.js';
import { toJavaScript, type NodeModule } from './to-javascript.js';
import { watchFile } from './watch-mode.js';

interface Context {
  parentURL?: string;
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
  return next(sourceSpecifier(specifier, context.parentURL), context);
}

/** Loads TypeScript, and JavaScript that imports the macro. */
export function load<Result>(
  url: string,
  context: Context,
  next: Next<Result>,
): Result | (NodeModule & { shortCircuit: true }) {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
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
