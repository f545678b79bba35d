import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { files, firstReport, tsconfig, typeChanges } from './support/app.js';
import { bundlers } from './support/hosts.js';
import { checkout, createOutsideProject, createProject, hostsFolder, tarball } from './support/project.js';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((entry) => entry !== './package.json')
  .map((entry) => `deep${entry.slice(1)}`);

const INSTALL = 'npm install --prefer-offline --no-audit --no-fund';

/** The README's first whole program. A comment after each `console.log` says what it prints. */
const example = /^```ts\n([^]*?)^```/m.exec(readFileSync(join(checkout, 'README.md'), 'utf8'))[1];
const promised = Array.from(example.matchAll(/console\.log\(.*\); \/\/ (.*\n)/g), ([, line]) => line).join(
  '',
);

const dynamicProgram = `const before = { name: 'Ann' };
console.log(JSON.stringify(deep.patched(before, deep.diff(before, { name: 'Bo' }))));`;

/** Installs `deep` from `source` where nothing else is installed, and uses it in each way. */
async function expectUsable(context, source) {
  const project = createOutsideProject(context, {
    'package.json': { private: true },
    'example.mts': example,
    'example.cts': example,
    'dynamic.mjs': `import * as deep from 'deep';\n${dynamicProgram}`,
    'default.mjs': `import deep from 'deep';\n${dynamicProgram}`,
    'dynamic.cjs': `const deep = require('deep');\n${dynamicProgram}`,
    'same-copy.cjs': `import('deep').then(({ DeepError }) => console.log(DeepError === require('deep').DeepError));`,
  });
  const install = await project.attempt(`${INSTALL} "${source}"`);
  expect(install.code, install.output).toBe(0);
  if (source === tarball) expect(install.output).not.toMatch(/warn|script/i);

  expect(promised).not.toBe('');
  for (const file of ['example.mts', 'example.cts']) {
    expect(await project.run(`node --import deep/register ${file}`)).toBe(promised);
  }
  for (const command of [
    'dynamic.mjs',
    'default.mjs',
    'dynamic.cjs',
    '--no-experimental-require-module dynamic.cjs',
  ]) {
    expect(await project.run(`node ${command}`)).toBe('{"name":"Bo"}\n');
  }
  expect(await project.run('node same-copy.cjs')).toBe('true\n');
  expect(await project.run('node_modules/.bin/deep --version')).toBe(`${manifest.version}\n`);
}

test("the packed library runs the README's example, by import and by require", async (context) => {
  await expectUsable(context, tarball);
});

// npm installs every dev dependency in its clone, and builds there.
test(
  "the library from a git URL runs the README's example, by import and by require",
  { timeout: 900_000 },
  async (context) => {
    // A repository of the files as they are now, so that uncommitted work is tested too.
    const repository = createOutsideProject(context, {});
    await repository.run(
      `git init -q && git --work-tree "${checkout}" add -A && git -c user.name=test -c user.email=test@example.com commit -qm test`,
    );
    await expectUsable(context, `git+${pathToFileURL(repository.folder)}`);
  },
);

test('every entry loads by import and by require', async (context) => {
  const project = createProject(context, {
    'load.cjs': `(async () => {
  for (const entry of ${JSON.stringify(entries.filter((entry) => entry !== 'deep/register'))}) {
    const required = require(entry);
    for (const [name, value] of Object.entries(await import(entry))) {
      if (typeof required[name] !== typeof value && name !== 'module.exports') console.log(entry, 'lacks', name);
    }
  }
})();`,
  });
  expect(await project.attempt('node load.cjs')).toMatchObject({ code: 0, output: '' });
});

test('publint passes', async (context) => {
  expect(await createProject(context, {}).run(`publint run --strict "${tarball}"`)).toContain('All good');
});

test('Are the Types Wrong passes', async (context) => {
  const project = createProject(context, {});
  await project.attempt(`attw "${tarball}" --no-definitely-typed --format json > report.json`);
  const { entrypoints, problems } = JSON.parse(project.read('report.json')).analysis;
  expect(Object.keys(entrypoints)).toEqual(Object.keys(manifest.exports));
  // It doesn't follow `export *`, and so misses the named exports beside a default. The next test imports both.
  const isMisread = ({ kind, typesFileName }) =>
    kind === 'MissingExportEquals' && /\/cjs\/(index|macro)\.d\.ts$/.test(typesFileName);
  expect(problems.filter((problem) => !isMisread(problem))).toEqual([]);
});

const typedProgram = `import plain, { diff, type Patch } from 'deep';
import { encodePatch } from 'deep/binary';
import { Replica } from 'deep/crdt';
import deep, { edit, field, set } from 'deep/macro';
export { connect } from 'deep/sync';
export { toHTML } from 'deep/view';

interface User { name: string }
const user: User = { name: 'Ann' };
const name = field((u: User) => u.name);
export const patches: Patch<User>[] = [diff(user, user), plain.diff(user, user), deep.diff<User>(user, user), edit<User>().with(set(name, 'Bo')).build()];
export const bytes: Uint8Array = encodePatch(patches[0]);
export const text: string = new Replica(user, 'a').value.name;
// @ts-expect-error
set(name, 3);
`;

const compilers = {
  5.4: join(hostsFolder, 'node_modules/typescript-5.4/bin/tsc'),
  6: join(hostsFolder, 'node_modules/typescript-6/bin/tsc'),
  7: join(checkout, 'node_modules/typescript/bin/tsc'),
};

test.for([
  ['5.4', 'node16', 'node16'],
  ['5.4', 'commonjs', 'node'],
  ['6', 'preserve', 'bundler'],
  ['7', 'nodenext', 'nodenext'],
])(
  'TypeScript %s reads the declarations with module %s',
  async ([version, module, moduleResolution], context) => {
    // The bundlers' entries name the bundlers' own types, which need a later TypeScript than deep does.
    const tools = ['deep/loader', 'deep/webpack', 'deep/rspack', 'deep/bun', 'deep/metro'];
    const program = `${typedProgram}${tools.map((entry, index) => `export { default as tool${index} } from '${entry}';\n`).join('')}`;
    const project = createProject(context, {
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          noEmit: true,
          esModuleInterop: true,
          target: 'es2022',
          lib: ['es2022'],
          types: [],
          module,
          moduleResolution,
        },
      },
      // Beyond the language itself, the declarations need only this, which browsers and Node both have.
      'platform.d.ts': 'interface URL { href: string }',
      'import.mts': program,
      'require.cts': program,
    });
    expect(await project.attempt(`node "${compilers[version]}"`)).toMatchObject({ code: 0, output: '' });
  },
);

test("each bundler's types accept its plugin", async (context) => {
  const types = { vite: 'vite', rollup: 'rollup', rolldown: 'rolldown', esbuild: 'esbuild' };
  const configs = Object.entries(types).map(([host, module]) => [
    `src/${host}.ts`,
    `import deep from 'deep/${host}';\nexport const plugin: import('${module}').Plugin = deep({ dynamic: 'error' });
// @ts-expect-error
deep({ dynamic: 'never' });`,
  ]);
  const project = createProject(context, {
    'tsconfig.json': {
      compilerOptions: { ...tsconfig.compilerOptions, noEmit: true, skipLibCheck: true, types: ['node'] },
    },
    ...Object.fromEntries(configs),
    'src/server.ts': `export * from 'deep/server';`,
    'src/webpack.ts': `import deep from 'deep/webpack';\nexport const config: import('webpack').Configuration = { plugins: [deep()] };`,
    'src/rspack.ts': `import deep from 'deep/rspack';\nexport const config: import('@rspack/core').Configuration = { plugins: [deep()] };`,
  });
  expect(await project.attempt(`node "${compilers[7]}"`)).toMatchObject({ code: 0, output: '' });
});

test("a monorepo in pnpm's layout, on TypeScript 5, builds and follows a workspace package's types", async (context) => {
  const inApp = (appFiles) =>
    Object.fromEntries(
      Object.entries(appFiles).map(([file, text]) => [
        file.startsWith('packages/') ? file : `apps/web/${file}`,
        text,
      ]),
    );
  const monorepo = createOutsideProject(context, {
    ...inApp({ ...files, ...bundlers.esbuild.files() }),
    'package.json': { private: true },
    'pnpm-workspace.yaml': 'packages: [apps/*, packages/*]\nhoist: false\nupdateNotifier: false\n',
    'tsconfig.base.json': { compilerOptions: { strict: true, moduleResolution: 'node', module: 'esnext' } },
    'apps/web/tsconfig.json': { extends: '../../tsconfig.base.json', include: ['src'] },
    'apps/web/package.json': {
      type: 'module',
      dependencies: {
        '@shop/address': 'workspace:*',
        deep: `file:${tarball}`,
        esbuild: manifest.devDependencies.esbuild,
        typescript: '5.4',
      },
    },
  });
  await monorepo.run('pnpm install --prefer-offline --ignore-scripts --no-frozen-lockfile');
  const buildAndRun = () => monorepo.run('cd apps/web && node build.js && node dist/main.js');
  expect(await buildAndRun()).toContain(firstReport);
  monorepo.write(inApp({ ...typeChanges[0].files, ...typeChanges[1].files }));
  expect(await buildAndRun()).toContain(typeChanges[1].report);
  expect(await monorepo.run('cd apps/web && node --import deep/register src/main.ts')).toContain(
    typeChanges[1].report,
  );
});
