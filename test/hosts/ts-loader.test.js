import { expect, test } from 'vitest';
import { createApp, errorPlace, files, firstReport, tsconfig } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { webpackLike, webpackPlugin } from './support/hosts.js';

const tsLoader = (compiler) => `{ loader: 'ts-loader', options: { compiler: '${compiler}' } }`;
const strictest = {
  noUnusedLocals: true,
  noEmitOnError: true,
  sourceMap: true,
  declaration: true,
  rootDir: '.',
  outDir: 'dist',
};

const hosts = {
  'deep/webpack and TypeScript 5.4': webpackLike('webpack', {
    ...webpackPlugin,
    use: () => tsLoader('typescript-5.4'),
  }),
  'deep/loader and TypeScript 6': webpackLike('webpack', {
    use: () => `[${tsLoader('typescript-6')}, 'deep/loader']`,
  }),
};

const createChecked = (context, host, more) =>
  createApp(context, {
    ...host.files(),
    'tsconfig.json': { ...tsconfig, compilerOptions: { ...tsconfig.compilerOptions, ...strictest } },
    'src/model.ts': `import { model } from 'deep/macro';\nexport const points = model<{ x: number }>();\n`,
    'src/main.ts': `${files['src/main.ts']}import { points } from './model';
console.log(points.diff({ x: 1 }, { x: 2 }).ops.map((operation) => operation.path));\n`,
    ...more,
  });

test.for(Object.entries(hosts))(
  "ts-loader checks the user's code and not the generated: %s",
  async ([, host], context) => {
    const app = createChecked(context, host);
    for (const BUILD_MODE of ['production', 'development']) {
      expect(await app.run(host.build, { BUILD_MODE })).not.toMatch(/TS\d+/);
      const output = await app.run(`node --enable-source-maps ${host.bundle}`);
      expect(output).toContain(firstReport);
      expect(output).toMatch(errorPlace);
    }
    expect(app.read('dist/src/model.d.ts')).toMatch(/Model<\{\s*x: number/);

    app.write({ 'src/report.ts': files['src/report.ts'].replace('(before, after)', '(before, [after])') });
    const { code, output } = await app.attempt(host.build);
    expect(code).toBe(1);
    expect(new Set(output.match(/\w+\.ts\(\d+,\d+\)/g))).toEqual(new Set(['report.ts(8,41)']));
  },
);

test('ts-loader, which clears the dependencies of a module, leaves no old routine in the cache', async (context) => {
  const host = webpackLike('webpack', {
    ...webpackPlugin,
    use: () => tsLoader('typescript-6'),
    more: `cache: { type: 'filesystem', cacheDirectory: import.meta.dirname + '/.cache' },`,
  });
  const app = createChecked(context, host, farFiles);
  for (const change of [{ files: {}, report: firstReport }, ...farChanges.slice(0, 2)]) {
    app.write(change.files);
    await app.run(host.build);
    expect(await app.run(`node ${host.bundle}`)).toContain(change.report);
  }
});
