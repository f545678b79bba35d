import { expect, test } from 'vitest';
import { createApp, errorPlace, firstReport, typeChanges } from './support/app.js';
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

const jestProject = (plugin, settings) => ({
  'package.json': {
    private: true,
    jest: { cacheDirectory: '<rootDir>/.cache', watchman: false, roots: ['src'], ...settings },
  },
  'babel.config.json': {
    presets: ['@babel/preset-typescript'],
    plugins: [plugin, '@babel/plugin-transform-modules-commonjs'],
  },
  'src/report.test.ts': `import { DeepError } from 'deep';
import { apply } from 'deep/macro';
import { report } from './report';

test('reports', () => {
  process.stdout.write(report() + '\\n');
  expect(() => apply<{ a: number }>({ a: 1 }, { ops: [{ op: 'remove', path: '/b' }] })).toThrow(DeepError);
});`,
});

test.for(['deep/babel', 'macros'])(
  'babel-jest with %s and cache: false has the new routine',
  async (plugin, context) => {
    const app = createApp(context, jestProject(plugin, { cache: false }));
    expect(await app.run('jest')).toContain(firstReport);
    app.write(typeChanges[0].files);
    expect(await app.run('jest')).toContain(typeChanges[0].report);
  },
);

test('jest --watchAll with cache: false has the new routine', async (context) => {
  const app = createApp(context, jestProject('deep/babel', { cache: false }));
  const jest = app.start('jest --watchAll');
  await expect.poll(() => jest.output).toContain('Ran all test suites');
  app.write(typeChanges[0].files);
  await expect.poll(() => jest.output).toContain(typeChanges[0].report);
});

// If this fails, babel-jest has learnt about dependencies, and the docs can drop the setting.
test("babel-jest's cache can't be told of a type's file", async (context) => {
  const app = createApp(context, jestProject('deep/babel', {}));
  await app.run('jest');
  app.write(typeChanges[0].files);
  expect(await app.run('jest')).toContain(firstReport);
});
