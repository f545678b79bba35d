import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createApp, files, firstReport, typeChanges } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { hostsFolder } from './support/project.js';

const [jest, oldestJest] = ['.', 'oldest'].map(
  (folder) => `node "${join(hostsFolder, folder, 'node_modules/jest/bin/jest.js')}"`,
);

const jestProject = (plugins, settings) => ({
  'package.json': {
    private: true,
    jest: { cacheDirectory: '<rootDir>/.cache', watchman: false, roots: ['src'], ...settings },
  },
  'babel.config.json': {
    presets: ['@babel/preset-typescript'],
    plugins: [...plugins, './tell.cjs', '@babel/plugin-transform-modules-commonjs'],
  },
  'tell.cjs': `module.exports = () => ({ visitor: {}, pre: ({ opts }) => void console.error('built', opts.filename) });`,
  'src/report.test.ts': `import { DeepError } from 'deep';
import { apply } from 'deep/macro';
import { report } from './report';

test('reports', () => {
  process.stdout.write(report() + '\\n');
  expect(() => apply<{ a: number }>({ a: 1 }, { ops: [{ op: 'remove', path: '/b' }] })).toThrow(DeepError);
});`,
});

test.for([
  ['Jest', jest, farChanges],
  ['the oldest Jest', oldestJest, farChanges.slice(0, 1)],
])('%s, with its cache on, follows a change in any file', async ([, command, changes], context) => {
  const app = createApp(context, { ...jestProject(['deep/babel']), ...farFiles });
  expect(await app.run(command)).toContain(firstReport);
  for (const change of changes) {
    app.write(change.files);
    expect(await app.run(command), change.name).toContain(change.report);
  }
});

test('the cache is used while no routine changes, and an old text does not bring back its old routine', async (context) => {
  const app = createApp(context, jestProject(['deep/babel']));
  const built = async () => (await app.attempt(jest)).output.match(/(?<=built .*src\/)\S+/g) ?? [];
  expect(await built()).toEqual(['report.test.ts', 'report.ts']);

  app.write({
    'src/unrelated.ts': 'export type Other = 1;',
    'src/report.ts': `export const report = () => '';`,
  });
  expect(await built()).toEqual(['report.ts']);
  app.write(typeChanges[0].files);
  expect(await built()).toEqual([]);

  app.write({ 'src/report.ts': files['src/report.ts'] });
  expect(await app.run(jest)).toContain(typeChanges[0].report);
});

test.for(['--watchAll', '--watchAll --runInBand'])('jest %s has the new routine', async (flags, context) => {
  const app = createApp(context, jestProject(['deep/babel']));
  await app.run(jest);
  const watcher = app.start(`${jest} ${flags}`);
  await expect.poll(() => watcher.output).toContain('Ran all test suites');
  app.write(typeChanges[0].files);
  await expect.poll(() => watcher.output).toContain(typeChanges[0].report);
});

test('babel-plugin-macros alone says what to add, and is safe with that', async (context) => {
  const app = createApp(context, jestProject(['macros']));
  const alone = await app.attempt(jest);
  expect(alone.output).toContain(firstReport);
  expect(alone.output).toMatch(/may serve an old routine.*deep\/babel/);

  app.write(jestProject(['macros', 'deep/babel']));
  expect((await app.attempt(jest)).output).not.toContain('old routine');
  app.write(typeChanges[0].files);
  expect(await app.run(jest)).toContain(typeChanges[0].report);
});

test('coverage counts none of the routines', async (context) => {
  const app = createApp(context, jestProject(['deep/babel'], { coverageReporters: ['json-summary'] }));
  await app.run(`${jest} --coverage`);
  const { total } = JSON.parse(app.read('coverage/coverage-summary.json'));
  expect(total.functions).toMatchObject({ total: 3, covered: 2 });
});
