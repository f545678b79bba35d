import { expect, test } from 'vitest';
import { createApp, errorPlace, firstReport, typeChanges, withBrokenType } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { babelFiles, babelLoader, webpackLike } from './support/hosts.js';
import { node24 } from './support/project.js';

/** Gives a project Babel 8 in place of Babel 7. */
function useBabel8(app) {
  for (const name of ['core', 'preset-typescript', 'plugin-transform-modules-commonjs']) {
    app.link(`@babel/${name}`, `../../node24/node_modules/@babel/${name}`);
  }
}

test.for([`'deep/babel'`, `'macros'`])('Babel 8 builds with %s', async (plugin, context) => {
  const app = createApp(context, babelFiles(plugin));
  useBabel8(app);
  expect(await app.run(`"${node24}" build.js`)).toContain('Babel 8.');
  const output = await app.run(`"${node24}" --enable-source-maps dist/main.js`);
  expect(output).toContain(firstReport);
  expect(output).toMatch(errorPlace);
});

test('Babel 7 builds with babel-plugin-macros', async (context) => {
  const app = createApp(context, babelFiles(`'macros'`));
  expect(await app.run('node build.js')).toContain('Babel 7.');
  expect(await app.run('node dist/main.js')).toContain(firstReport);
});

test("with Babel 8, babel-loader's disk cache never serves an old routine", async (context) => {
  const host = webpackLike('webpack', babelLoader);
  const app = createApp(context, host.files());
  useBabel8(app);
  // A copy, because babel-loader takes the Babel that is installed beside it.
  await app.run('cp -R ../../node_modules/babel-loader node_modules/');
  await app.run(`"${node24}" build.js`);
  app.write(typeChanges[0].files);
  await app.run(`"${node24}" build.js`);
  expect(await app.run(`node ${host.bundle}`)).toContain(typeChanges[0].report);
});

test('the oldest Babel builds', async (context) => {
  const app = createApp(context, babelFiles(`'deep/babel'`));
  app.link('@babel/core', '../../oldest/node_modules/@babel/core');
  expect(await app.run('node build.js')).toContain('Babel 7.22.');
  expect(await app.run('node dist/main.js')).toContain(firstReport);
});

test.for([
  ['before', `[metro.functionMapBabelPlugin, 'deep/babel']`],
  ['after', `['deep/babel', metro.functionMapBabelPlugin]`],
])("works with Metro's function map %s it in one pass", async ([, plugins], context) => {
  const app = createApp(context, {
    'build.js': `import { transformFileSync } from '@babel/core';
import metro from 'metro-source-map';
const { code, metadata } = transformFileSync('src/report.ts', { presets: ['@babel/preset-typescript'], plugins: ${plugins} });
console.log(metadata.metro.functionMap.names.filter((name) => /^(report|whereAmI)$/.test(name)).join());
(await import('node:fs')).writeFileSync('report.js', code);
console.log((await import('./report.js')).report());`,
  });
  expect(await app.run('node build.js')).toBe(`report,whereAmI\n${firstReport}\n`);
});

const diskCache = `cache: { type: 'filesystem', cacheDirectory: import.meta.dirname + '/.cache/webpack' },`;

test("babel-loader's cache, under webpack's, follows a change in any file", async (context) => {
  const host = webpackLike('webpack', { ...babelLoader, more: diskCache });
  const app = createApp(context, { ...host.files(), ...farFiles });
  await app.run(host.build);
  for (const change of [farChanges[0], farChanges[3]]) {
    app.write(change.files);
    await app.run(host.build);
    expect(await app.run(`node ${host.bundle}`), change.name).toContain(change.report);
  }
});

const macrosLoader = {
  use: () =>
    `{ loader: 'babel-loader', options: { presets: ['@babel/preset-typescript'], plugins: ['macros'] } }`,
};

test("babel-loader's watch mode recovers when a broken type is mended", async (context) => {
  const host = webpackLike('webpack', babelLoader);
  const app = createApp(context, { ...host.files(), ...withBrokenType });
  const watcher = app.start(host.watch);
  await expect.poll(() => watcher.output).toContain('UNRESOLVED_TYPE');
  app.write(typeChanges[0].files);
  await expect.poll(() => app.run(`node ${host.bundle}`)).toContain(typeChanges[0].report);
});

test('babel-plugin-macros alone in babel-loader says what to add', async (context) => {
  const host = webpackLike('webpack', macrosLoader);
  const app = createApp(context, host.files());
  expect((await app.attempt(host.build)).output).toMatch(/may serve an old routine.*deep\/babel/);
});
