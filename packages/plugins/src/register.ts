// `node --import deep/register app.ts` runs TypeScript with `deep/macro` expanded.
import nodeModule, { createRequire } from 'node:module';
import { extendRequire } from './register/commonjs.js';
import { watchPort } from './register/watch-mode.js';

const HOOKS = './register/hooks.js';

/** From Node 22.15. These hooks run on the program's own thread, and serve `require` too. */
const { registerHooks } = nodeModule as { registerHooks?(hooks: object): void };

process.setSourceMapsEnabled(true);
if (registerHooks) {
  registerHooks(createRequire(import.meta.url)(HOOKS));
} else {
  const port = watchPort();
  nodeModule.register(HOOKS, import.meta.url, { data: port, transferList: [port] });
  extendRequire();
}
