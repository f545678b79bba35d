import { describe, expect, test } from 'vitest';
import {
  countRoutines,
  createApp,
  errorPlace,
  firstReport,
  manyModules,
  withUnknown,
} from './support/app.js';
import { bundlers, transformers } from './support/hosts.js';
import { checkersOf } from './support/processes.js';

describe.for(Object.entries({ ...bundlers, ...transformers }))('%s', ([, host]) => {
  test('builds a program that runs, maps to its source, and leaves no checker', async (context) => {
    const app = createApp(context, host.files());
    const build = await app.attempt(host.build);
    expect(build.code, build.output).toBe(0);
    expect(build.output).not.toMatch(/warn/i);
    await expect.poll(() => checkersOf(build)).toEqual([]);

    const output = await app.run(`node --enable-source-maps ${host.bundle}`);
    expect(output).toContain(firstReport);
    expect(output).toMatch(errorPlace);
  });

  test("fails under dynamic: 'error', naming the call and the property", async (context) => {
    const app = createApp(context, { ...host.files(`{ dynamic: 'error' }`), ...withUnknown });
    const { code, output } = await app.attempt(host.build);
    expect(code, output).not.toBe(0);
    expect(output).toMatch(/report\.ts:8:/);
    expect(output).toContain('/visits');
  });
});

describe.for(Object.entries(bundlers))('%s', ([, host]) => {
  test('ships one copy of the routines for twenty modules', async (context) => {
    const app = createApp(context, { ...host.files(), ...manyModules(20) });
    await app.run(host.build);
    expect(await app.run(`node ${host.bundle}`)).toBe('20 agree\n');
    expect(countRoutines(app.read(host.bundle))).toBe(1);
  });
});

test.for(['Vite', 'esbuild', 'webpack'])(
  "%s shows the warnings of dynamic: 'warn'",
  async (name, context) => {
    const host = bundlers[name];
    const app = createApp(context, { ...host.files(`{ dynamic: 'warn' }`), ...withUnknown });
    const { code, output } = await app.attempt(host.build);
    expect(code, output).toBe(0);
    expect(output).toContain('/visits');
    expect(await app.run(`node ${host.bundle}`)).toContain(firstReport);
  },
);

test('a misspelt option stops the build', async (context) => {
  const app = createApp(context, bundlers.Rolldown.files(`{ dinamic: 'error' }`));
  const { code, output } = await app.attempt(bundlers.Rolldown.build);
  expect(code).not.toBe(0);
  expect(output).toContain('no option "dinamic"');
});

test('esbuild without bundling keeps the routines in their file', async (context) => {
  const app = createApp(context, {
    'build.js': `import deep from 'deep/esbuild';
import { build } from 'esbuild';
await build({ entryPoints: ['src/report.ts'], outdir: 'dist', plugins: [deep()] });
console.log((await import('./dist/report.js')).report());`,
  });
  expect(await app.run('node build.js')).toContain(firstReport);
});

test.for(['rollup', 'rolldown'])(
  'a %s library that leaves every package out holds its routines',
  async (tool, context) => {
    const app = createApp(context, {
      'config.js': `import resolve from '@rollup/plugin-node-resolve';
import swc from '@rollup/plugin-swc';
import deep from 'deep/${tool}';
export default {
  input: 'src/main.ts',
  external: /^[^./]/,
  output: { dir: 'dist', preserveModules: true },
  plugins: [deep(), swc(), resolve({ extensions: ['.ts'] })],
};`,
    });
    await app.run(`${tool} -c config.js`);
    expect(await app.run('node dist/main.js')).toContain(firstReport);
  },
);

test('a CommonJS webpack config can require the plugin', async (context) => {
  const app = createApp(context, {
    'build.cjs': `const deep = require('deep/webpack');
require('webpack')({
  mode: 'none',
  entry: './src/main.ts',
  resolve: { extensions: ['.ts'] },
  module: { rules: [{ test: /\\.ts$/, loader: 'swc-loader' }] },
  plugins: [deep()],
}, (error, stats) => console.log(error ?? stats.toString()));`,
  });
  await app.run('node build.cjs');
  expect(await app.run('node dist/main.js')).toContain(firstReport);
});

test('the oldest SWC builds a program that maps to its source', async (context) => {
  const host = transformers["deep/swc's transform"];
  const app = createApp(context, host.files());
  // A copy, because deep takes the SWC that is installed beside it.
  app.link('@swc/core', '../../oldest/node_modules/@swc/core');
  await app.run('cp -R ../node_modules/deep node_modules/');
  await app.run(host.build);
  const output = await app.run(`node --enable-source-maps ${host.bundle}`);
  expect(output).toContain(firstReport);
  expect(output).toMatch(errorPlace);
});
