// The time from a saved edit to the new JavaScript, in hosts that keep running.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { context } from 'esbuild';
import { createServer } from 'vite';
import { median } from '../median.js';
import { callSite, manyFiles, smallType } from './projects.js';

const FILES = 500;
const ROUNDS = 11;

const entry = (name) => import(new URL(`../../dist/plugins/src/${name}.js`, import.meta.url));

/** Each gives a file and a text for it, after which the JavaScript of call0.ts has `word`. */
const EDITS = {
  'an edit of a type': (word) => ['src/type0.ts', smallType(word)],
  'an edit of the calling file': (word) => ['src/call0.ts', `${callSite(0)}export const ${word} = 1;\n`],
  'a new file that augments a type': (word) => [
    `src/${word}.ts`,
    `export {};\ndeclare module './type0.js' { interface User { ${word}: 1 } }`,
  ],
};

/** Each starts a host, and gives a function that waits for the JavaScript of call0.ts after an edit, and one to stop. */
const HOSTS = {
  async "Vite's dev server"(folder) {
    const plugins = [(await entry('vite')).default()];
    const server = await createServer({
      root: folder,
      plugins,
      logLevel: 'error',
      server: { middlewareMode: true, ws: false, preTransformRequests: false },
    });
    for (let index = 0; index < FILES; index++) await server.transformRequest(`/src/call${index}.ts`);
    const { moduleGraph } = server.environments.client;
    const isDropped = (index) =>
      !moduleGraph.getModuleById(join(folder, `src/call${index}.ts`)).transformResult;
    async function rebuild() {
      while (!isDropped(0)) await sleep(1);
      for (let index = 1; index < FILES; index++) assert.ok(!isDropped(index), 'Another module was dropped.');
      return (await server.transformRequest('/src/call0.ts')).code;
    }
    return [rebuild, () => server.close()];
  },

  async 'esbuild, the whole bundle'(folder) {
    const plugins = [(await entry('esbuild')).default()];
    const build = await context({
      entryPoints: [join(folder, 'src/main.ts')],
      bundle: true,
      write: false,
      plugins,
    });
    const rebuild = async () => (await build.rebuild()).outputFiles[0].text;
    await rebuild();
    return [rebuild, () => build.dispose()];
  },

  async 'deep/swc, one file'(folder) {
    const { transformSync } = await entry('swc');
    const transform = (index) => {
      const filename = join(folder, `src/call${index}.ts`);
      return transformSync(readFileSync(filename, 'utf8'), {
        filename,
        jsc: { parser: { syntax: 'typescript' } },
      }).code;
    };
    for (let index = 0; index < FILES; index++) transform(index);
    return [() => transform(0), () => {}];
  },
};

/** For each host, the median time after each kind of edit. */
export async function* rebuilds() {
  for (const [host, start] of Object.entries(HOSTS)) {
    const folder = manyFiles(FILES);
    const [rebuild, stop] = await start(folder);
    const times = [];
    for (const [name, edit] of Object.entries(EDITS)) {
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) {
        // Vite's watcher drops an event that follows another at once.
        await sleep(120);
        const word = `edit${times.length}x${round}x`;
        const [file, text] = edit(word);
        const startedAt = performance.now();
        writeFileSync(join(folder, file), text);
        assert.ok((await rebuild()).includes(word), `${host} is stale after ${name}.`);
        rounds.push(performance.now() - startedAt);
      }
      times.push([name, median(rounds)]);
    }
    await stop();
    yield { host, times };
  }
}
