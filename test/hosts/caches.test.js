import { readdirSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createApp, files, firstReport, typeChanges, withUnknown } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { babelLoader, rspackPlugin, webpackLike, webpackPlugin } from './support/hosts.js';

const webpackCache = `cache: { type: 'filesystem', cacheDirectory: import.meta.dirname + '/.cache/webpack' },`;
const rspackCache = `cache: { type: 'persistent', storage: { type: 'filesystem', directory: import.meta.dirname + '/.cache' } },`;
const macrosLoader = `{ loader: 'babel-loader', options: { cacheDirectory: '.cache', presets: ['@babel/preset-typescript'], plugins: ['macros'] } }`;

const bareLoader = (setup) => ({ use: () => `[${setup.use()}, 'deep/loader']` });

const cachingHosts = {
  "webpack's disk cache": webpackLike('webpack', { ...webpackPlugin, more: webpackCache }),
  "Rspack's disk cache": webpackLike('@rspack/core', { ...rspackPlugin, more: rspackCache }),
  "webpack's disk cache, with deep/loader alone": webpackLike('webpack', {
    ...bareLoader(webpackPlugin),
    more: webpackCache,
  }),
  "Rspack's disk cache, with deep/loader alone": webpackLike('@rspack/core', {
    ...bareLoader(rspackPlugin),
    more: rspackCache,
  }),
  "babel-loader's disk cache": webpackLike('webpack', babelLoader),
  "webpack's and babel-loader's together": webpackLike('webpack', { ...babelLoader, more: webpackCache }),
  'babel-plugin-macros in babel-loader, with deep/webpack added': webpackLike('webpack', {
    ...webpackPlugin,
    use: () => macrosLoader,
  }),
};

/** webpack doesn't trust its cache for files that were written a moment ago. */
function age(app) {
  const earlier = new Date(Date.now() - 60_000);
  for (const file of readdirSync(app.folder, { recursive: true }))
    utimesSync(app.path(file), earlier, earlier);
}

async function buildAndRun(app, host) {
  await app.run(host.build);
  return app.run(`node ${host.bundle}`);
}

test.for(Object.entries(cachingHosts))('%s never serves an old routine', async ([, host], context) => {
  const app = createApp(context, host.files());
  age(app);
  expect(await buildAndRun(app, host)).toContain(firstReport);
  expect(readdirSync(app.path('.cache'))).not.toEqual([]);
  for (const change of typeChanges) {
    app.write(change.files);
    expect(await buildAndRun(app, host)).toContain(change.report);
  }
});

test.for(Object.entries(cachingHosts))(
  '%s sees a change in a file that declares no part of the type',
  async ([, host], context) => {
    const app = createApp(context, { ...host.files(), ...farFiles });
    age(app);
    expect(await buildAndRun(app, host)).toContain(firstReport);
    for (const change of farChanges) {
      app.write(change.files);
      expect(await buildAndRun(app, host), change.name).toContain(change.report);
    }
  },
);

test("webpack's disk cache is used while no routine changes, but not under other options", async (context) => {
  const host = cachingHosts["webpack's disk cache"];
  const app = createApp(context, { ...host.files(), ...withUnknown });
  age(app);
  expect(await app.run(host.build)).toMatch(/report\.ts.*\[built\]/);
  app.write({
    'src/new.ts': 'export {};',
    'src/types/index.ts': `// A remark.\n${files['src/types/index.ts']}`,
  });
  expect(await app.run(host.build)).not.toMatch(/report\.ts.*\[built\]/);
  expect(await app.run(`node ${host.bundle}`)).toContain(firstReport);

  app.write(host.files(`{ dynamic: 'error' }`));
  expect((await app.attempt(host.build)).code).toBe(1);
});

test("webpack's disk cache survives the deletion of the shared routines", async (context) => {
  const host = cachingHosts["webpack's disk cache"];
  const app = createApp(context, host.files());
  // With a `deep` of its own, this project keeps its routines apart from those of the other tests.
  app.link('deep', '../node_modules/deep');
  await app.run(host.build);
  app.remove('node_modules/.cache/deep');
  expect(await buildAndRun(app, host)).toContain(firstReport);
});

test("Rollup's cache option never serves an old routine", async (context) => {
  const app = createApp(context, {
    'build.js': `import { writeFileSync } from 'node:fs';
import swc from '@rollup/plugin-swc';
import deep from 'deep/rollup';
import { rollup } from 'rollup';

const options = () => ({ input: 'src/report.ts', external: ['deep/runtime'], plugins: [deep(), swc({ include: '**/*.ts' })] });
const { cache } = await rollup(options());
writeFileSync(...${JSON.stringify(Object.entries(typeChanges[0].files)[0])});
await (await rollup({ ...options(), cache })).write({ dir: 'dist' });
console.log((await import('./dist/report.js')).report());`,
  });
  expect(await app.run('node build.js')).toContain(typeChanges[0].report);
});
