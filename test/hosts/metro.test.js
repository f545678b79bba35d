import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { describe, expect, test } from 'vitest';
import { createApp, errorPlace, firstReport, typeChanges, withUnknown } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { hostsFolder, node24, scratch } from './support/project.js';

const cli = (folder, path) => `"${node24}" "${join(hostsFolder, folder, 'node_modules', path)}"`;

/** The tools are installed above the app, and Metro sees only the folders that it is told of. */
const watchFolders = (...paths) =>
  JSON.stringify([join(scratch, 'node_modules/deep'), ...paths.map((path) => join(hostsFolder, path))]);

const tell = `() => ({ visitor: {}, pre: ({ opts }) => void console.log('built', opts.filename) })`;

const metroFiles = (folder, { wrap = `require('deep/metro')`, options = '{}' } = {}) => ({
  'package.json': { name: 'app', private: true },
  '.babelrc.js': `module.exports = { presets: ['module:@react-native/babel-preset'], plugins: [['deep/babel', ${options}], ${tell}] };`,
  'metro.config.js': `module.exports = ${wrap}({
  watchFolders: ${watchFolders(`${folder}/node_modules/metro-runtime`, 'node_modules/@babel/runtime')},
  cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + '/.cache' })],
  maxWorkers: 2,
  resolver: { useWatchman: false, nodeModulesPaths: [${JSON.stringify(join(hostsFolder, folder, 'node_modules'))}] },
});`,
});

/** Where the app's error was made, by the source map. Node doesn't follow Metro's, which come in sections. */
function placeOfError(output, mapOf) {
  const [, bundle, line, column] = /whereAmI \((.*):(\d+):(\d+)\)/.exec(output);
  const map = new AnyMap(readFileSync(mapOf(bundle), 'utf8'));
  const place = originalPositionFor(map, { line: Number(line), column: column - 1 });
  return `${place.source}:${place.line}:${place.column}`;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

describe.for([
  ['Metro', '.'],
  ['the oldest Metro', 'oldest'],
])('%s', ([, folder]) => {
  const metro = cli(folder, 'metro/src/cli.js');
  const build = `${metro} build src/main.ts --out main.js --minify false --source-map`;

  test('builds a program that maps to its source, and caches all but the routines', async (context) => {
    const app = createApp(context, { ...metroFiles(folder), ...farFiles });
    await app.run(build);
    const output = await app.run('node main.js');
    expect(output).toContain(firstReport);
    expect(placeOfError(output, () => app.path('main.map'))).toMatch(errorPlace);

    app.write(farChanges[0].files);
    expect((await app.run(build)).match(/(?<=built .*)\w+\.[jt]s$/gm)).toEqual(['report.ts']);
    expect(await app.run('node main.js')).toContain(farChanges[0].report);
  });

  test('the dev server follows a change in any file', async (context) => {
    const app = createApp(context, { ...metroFiles(folder), ...farFiles });
    const port = await freePort();
    app.start(`${metro} serve --host 127.0.0.1 --port ${port}`);
    async function report() {
      const response = await fetch(`http://127.0.0.1:${port}/src/main.bundle?platform=ios&dev=true`);
      app.write({ 'served.cjs': await response.text() });
      return app.run('node served.cjs');
    }
    await expect.poll(report, { interval: 500 }).toContain(firstReport);
    for (const change of [farChanges[0], farChanges[1], farChanges[3]]) {
      app.write(change.files);
      await expect.poll(report, { message: change.name, interval: 500 }).toContain(change.report);
    }
  });
});

const build = `${cli('.', 'metro/src/cli.js')} build src/main.ts --out main.js --minify false`;

test('Metro fails at the line of the call', async (context) => {
  const app = createApp(context, { ...metroFiles('.', { options: `{ dynamic: 'error' }` }), ...withUnknown });
  const { code, output } = await app.attempt(build);
  expect(code).not.toBe(0);
  expect(output).toMatch(/report\.ts:8:[^]*\/visits/);
});

test('Metro with no plugin fails, and says what to add', async (context) => {
  const app = createApp(context, {
    ...metroFiles('.', { wrap: '' }),
    '.babelrc.js': `module.exports = { presets: ['module:@react-native/babel-preset'] };`,
  });
  const { code, output } = await app.attempt(build);
  expect(code).not.toBe(0);
  expect(output).toMatch(/deep\/macro needs a plugin.*deep\/babel/);
});

test('Metro without deep/metro builds, and says what to add', async (context) => {
  const app = createApp(context, metroFiles('.', { wrap: '' }));
  expect((await app.attempt(build)).output).toMatch(/may serve an old routine.*deep\/metro/);
  expect(await app.run('node main.js')).toContain(firstReport);
});

test('Expo exports a program that maps to its source, and follows its types', async (context) => {
  const app = createApp(context, {
    'package.json': { name: 'app', main: 'src/main.ts', dependencies: { expo: '*' } },
    'app.json': { expo: { name: 'app', slug: 'app', platforms: ['web'], web: { output: 'single' } } },
    'babel.config.js': `module.exports = { presets: ['babel-preset-expo'], plugins: ['deep/babel'] };`,
    'metro.config.js': `const config = require('expo/metro-config').getDefaultConfig(__dirname);
config.watchFolders = ${watchFolders('node_modules')};
module.exports = require('deep/metro')(config);`,
    'tmp/.keep': '',
  });
  const env = {
    EXPO_OFFLINE: '1',
    EXPO_NO_TELEMETRY: '1',
    EXPO_NO_WEB_SETUP: '1',
    CI: '1',
    TMPDIR: app.path('tmp'),
  };
  async function exportAndRun() {
    await app.run(`${cli('.', 'expo/bin/cli')} export --platform web --source-maps --no-minify`, env);
    return app.run('node dist/_expo/static/js/web/*.js');
  }
  const output = await exportAndRun();
  expect(output).toContain(firstReport);
  expect(placeOfError(output, (bundle) => `${bundle}.map`)).toMatch(errorPlace);
  app.write(typeChanges[0].files);
  expect(await exportAndRun()).toContain(typeChanges[0].report);
});
