import { describe, expect, test } from 'vitest';
import { createApp } from './support/app.js';
import { bundlers } from './support/hosts.js';
import { bun, createProject, node24 } from './support/project.js';

const withoutPlugin = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replace(/deep\((\{\})?\)/, '')]),
  );

const hosts = {
  ...Object.fromEntries(
    ['Vite', 'Rollup', 'Rolldown', 'esbuild', 'webpack', 'Rspack'].map((name) => [name, bundlers[name]]),
  ),
  Bun: { files: () => ({}), build: `"${bun}" build src/main.ts --outdir dist`, bundle: 'dist/main.js' },
};

describe.for(Object.entries(hosts))('%s with no plugin', ([, host]) => {
  test('refuses deep/macro and says what to add, but takes deep in its place', async (context) => {
    const app = createApp(context, withoutPlugin(host.files()));
    const { code, output } = await app.attempt(host.build);
    expect(code, output).not.toBe(0);
    expect(output).toContain('deep/macro needs a plugin. Add deep/vite, deep/webpack');

    app.write({ 'src/report.ts': app.read('src/report.ts').replace('deep/macro', 'deep') });
    await app.run(host.build);
    expect(await app.run(`node ${host.bundle}`)).toContain('changed /address/city /name /undeclared /visits');
  });
});

test.for(['Vite', 'Rollup', 'esbuild', 'Bun'])(
  '%s drops what a named import does not use',
  async (name, context) => {
    const host = hosts[name];
    const app = createApp(context, {
      ...withoutPlugin(host.files()),
      'src/main.ts': `import { isEmpty } from 'deep';\nconsole.log(isEmpty({ ops: [] }));`,
    });
    await app.run(host.build);
    expect(await app.run(`node ${host.bundle}`)).toBe('true\n');
    expect(app.read(host.bundle)).not.toMatch(/toJSONPatch|parseCondition/);
  },
);

test('declarations from rolldown-plugin-dts import the types that they name', async (context) => {
  const project = createProject(context, {
    'package.json': { type: 'module' },
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'preserve', types: [], declaration: true },
      include: ['src'],
    },
    'src/index.ts': `import { diff, model, type Patch } from 'deep/macro';
export { type Rules } from 'deep/macro';
export { Patch };
export interface User { name: string }
export const changes = (a: User, b: User): Patch<User> => diff<User>(a, b);
export const users = model<User>();`,
    'build.js': `import deep from 'deep/rolldown';
import { build } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';
await build({ input: 'src/index.ts', external: /^deep/, plugins: [deep(), dts()], output: { dir: 'dist' } });`,
    'use.ts': `import { changes, users, type Patch, type Rules, type User } from './dist/index.js';
export const patch: Patch<User> = changes({ name: 'a' }, { name: 'b' });
export const rules: Rules = {};
// @ts-expect-error
changes({ name: 'a' }, { name: 'b' }).nothing;
// @ts-expect-error
users.clone({ name: 1 });`,
  });
  project.link('rolldown-plugin-dts', '../../node24/node_modules/rolldown-plugin-dts');
  await project.run(`"${node24}" build.js`);
  const check = 'tsc --ignoreConfig --noEmit --strict --module preserve use.ts';
  expect(await project.attempt(check)).toMatchObject({ code: 0, output: '' });
});
