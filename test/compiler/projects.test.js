import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import deep from 'deep/rollup';
import { rollup } from 'rollup';
import { describe, expect, test } from 'vitest';
import { project } from '../support/compile.js';

/** A file that compares the `User` of some module. Its code names the properties that the checker found. */
const main = (from) =>
  `import deep from 'deep/macro';\nimport type { User } from '${from}';\nexport const same = deep.equal<User>;`;
const user = (property) => `export interface User { ${property}: string }`;
const config = (compilerOptions, rest) => ({
  compilerOptions: { lib: ['es2022'], types: [], ...compilerOptions },
  ...rest,
});

function link(app, name, target) {
  mkdirSync(dirname(app.path(name)), { recursive: true });
  symlinkSync(app.path(target), app.path(name), 'junction');
}

describe('a type is found', () => {
  const aliased = { 'src/main.ts': main('@/user'), 'src/user.ts': user('found') };
  const paths = { paths: { '@/*': ['./src/*'] } };

  test.each([
    [
      'with no tsconfig',
      { 'tsconfig.json': null, 'src/main.ts': main('./user'), 'src/user.ts': user('found') },
    ],
    ['through paths', { ...aliased, 'tsconfig.json': config(paths) }],
    [
      'through a tsconfig with comments',
      { ...aliased, 'tsconfig.json': `// Ours\n{"compilerOptions": {"paths": {"@/*": ["./src/*"],},},}` },
    ],
    [
      'through extends, of a file and of a package',
      {
        ...aliased,
        'tsconfig.json': { extends: ['shared-config', './config/base'] },
        'config/base.json': config({ paths: { '@/*': ['../src/*'] } }),
        'node_modules/shared-config/tsconfig.json': config({}),
      },
    ],
    [
      'through a solution file',
      {
        ...aliased,
        'tsconfig.json': {
          files: [],
          references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
        },
        'tsconfig.node.json': config({}, { include: ['vite.config.ts'] }),
        'tsconfig.app.json': config(paths, { include: ['src'] }),
        'vite.config.ts': 'export {};',
      },
    ],
    [
      'from a file that the tsconfig leaves out',
      { ...aliased, 'tsconfig.json': config(paths, { exclude: ['src/main.ts'] }) },
    ],
    [
      'through baseUrl, with the other settings that TypeScript 7 dropped',
      {
        'tsconfig.json': config({
          baseUrl: 'src',
          paths: { '~/*': ['models/*'] },
          moduleResolution: 'node',
          module: 'amd',
          target: 'es5',
          outFile: 'out.js',
          esModuleInterop: false,
          importsNotUsedAsValues: 'error',
        }),
        'src/main.ts': main('models/index'),
        'src/models/index.ts': "export * from '~/user';",
        'src/models/user.ts': user('found'),
      },
    ],
    [
      "past a package's exports, under moduleResolution node",
      {
        'tsconfig.json': config({ moduleResolution: 'node', module: 'commonjs' }),
        'src/main.ts': main('models/dist/user'),
        'node_modules/models/package.json': { exports: { '.': './index.js' } },
        'node_modules/models/dist/user.d.ts': user('found'),
      },
    ],
    [
      "past them too under TypeScript 5's default for CommonJS",
      {
        'tsconfig.json': config({ module: 'commonjs' }),
        'src/main.ts': main('models/dist/user'),
        'node_modules/typescript/package.json': { version: '5.9.3' },
        'node_modules/models/package.json': { exports: { '.': './index.js' } },
        'node_modules/models/dist/user.d.ts': user('found'),
      },
    ],
    [
      "by a package's types and not its exports, under that default",
      {
        'tsconfig.json': config({ module: 'commonjs' }),
        'src/main.ts': main('models'),
        'node_modules/typescript/package.json': { version: '5.9.3' },
        'node_modules/models/package.json': { types: 'old.d.ts', exports: './new.js' },
        'node_modules/models/old.d.ts': user('found'),
        'node_modules/models/new.d.ts': user('other'),
      },
    ],
    [
      'by an import with no extension, which only a bundler allows',
      {
        'tsconfig.json': config({ module: 'nodenext' }),
        'src/main.ts': main('./user'),
        'src/user.ts': user('found'),
      },
    ],
    [
      'in a referenced project that has not been built',
      {
        'tsconfig.json': config({}, { include: ['src'], references: [{ path: './models' }] }),
        'models/tsconfig.json': config({ composite: true, rootDir: 'src', outDir: 'dist' }),
        'models/src/user.ts': user('found'),
        'src/main.ts': main('../models/src/user'),
      },
    ],
    [
      "in another project of a monorepo, by that project's own baseUrl and paths",
      {
        'tsconfig.json': config({}, { include: ['src'], references: [{ path: './models' }] }),
        'models/tsconfig.json': config({ composite: true, baseUrl: '.', paths: { '@/*': ['lib/*'] } }),
        'models/index.ts': "export * from 'lib/all';",
        'models/lib/all.ts': "export * from '@/user';",
        'models/lib/user.ts': user('found'),
        'src/main.ts': main('../models'),
      },
    ],
    [
      'by classic resolution',
      {
        'tsconfig.json': config({ module: 'amd', moduleResolution: 'classic' }),
        'src/main.ts': main('user'),
        'user.ts': user('found'),
      },
    ],
    [
      'with a member that a file far away adds',
      {
        'src/main.ts': main('./user'),
        'src/user.ts': user('name'),
        'far/extra.ts': "export {};\ndeclare module '../src/user' { interface User { found: string } }",
      },
    ],
    [
      'with such a member, in a project that lists only its entry',
      {
        'tsconfig.json': config({}, { files: ['entry.ts'] }),
        'entry.ts': "import './src/main';\ndeclare module './src/user' { interface User { found: string } }",
        'src/main.ts': main('./user'),
        'src/user.ts': user('name'),
      },
    ],
    [
      'among the globals of @types, as TypeScript 5 has them',
      {
        'tsconfig.json': {},
        'node_modules/typescript/package.json': { version: '5.4.5' },
        'node_modules/@types/session/index.d.ts': 'interface Session { found: string }',
        'src/main.ts': main('./user'),
        'src/user.ts': 'declare global { interface Session { id: 1 } }\nexport type User = Session;',
      },
    ],
  ])('%s', (_, files) => {
    expect(project(files).transform('src/main.ts').code).toContain('found');
  });

  test("in pnpm's layout", () => {
    const store = 'node_modules/.pnpm';
    const app = project({
      'main.ts': main('models'),
      [`${store}/models@1/node_modules/models/index.d.ts`]: "export * from 'inner';",
      [`${store}/inner@1/node_modules/inner/index.d.ts`]: user('found'),
    });
    link(app, 'node_modules/models', `${store}/models@1/node_modules/models`);
    link(app, `${store}/models@1/node_modules/inner`, `${store}/inner@1/node_modules/inner`);
    expect(app.transform('main.ts').code).toContain('found');
  });

  test.each(['my app/é 😀.tsx', 'main.mts', 'main.cts'])(
    'in %s, behind a byte-order mark, CRLF and emoji',
    (name) => {
      const source = `\uFEFF// 😀😀\r\nimport deep from 'deep/macro';\r\nconst face = '👩‍👩‍👧', a = { found: face };\r\ndeep.equal(a, a);`;
      expect(project({ [name]: source }).transform(name).code).toContain('.found');
    },
  );

  test("by inference, even where the macro's own types are out of reach", () => {
    const app = project({
      'main.ts': "import deep from 'deep/macro';\nconst a = { found: 1 };\ndeep.equal(a, a);",
      'shim.d.ts': "declare module 'deep/macro';",
    });
    expect(app.transform('main.ts').code).toContain('.found');
  });
});

describe('without strictNullChecks', () => {
  const source = `import deep from 'deep/macro';
    interface User { address: { city: string }; tags: string[]; pet: { is: 'cat'; lives: number } | { is: 'dog' } }
    export const model = deep.model<User>();`;
  const before = { address: { city: 'a' }, tags: ['a'], pet: { is: 'cat', lives: 9 } };
  const after = { address: null, tags: [null], pet: { is: 'cat', lives: null } };

  test.each([
    ['strict: false', { 'tsconfig.json': config({ strict: false }) }],
    [
      "TypeScript 5's default",
      { 'tsconfig.json': config({}), 'node_modules/typescript/package.json': { version: '5.9.3' } },
    ],
  ])('anything may be null: %s', (_, files) => {
    const { model } = project({ 'main.ts': source, ...files }).load();
    expect(model.patched(before, model.diff(before, after))).toEqual(after);
    expect(() => model.patched(before, { ops: [{ op: 'replace', path: '/address', value: 1 }] })).toThrow(
      /address/,
    );
  });

  test("TypeScript 6's default is strict", () => {
    const files = {
      'tsconfig.json': config({}),
      'node_modules/typescript/package.json': { version: '6.0.2' },
    };
    const { model } = project({ 'main.ts': source, ...files }).load();
    expect(() => model.patched(before, model.diff(before, after))).toThrow(/address/);
  });
});

describe('the text that the build hands over', () => {
  const local = (property) => `import deep from 'deep/macro';\n${user(property)}\ndeep.equal<User>;`;

  test('counts in place of the file, and for that file alone', () => {
    const app = project({ 'user.ts': local('onDisk'), 'main.ts': main('./user') });
    expect(app.transform('user.ts', { source: `\n\n${local('inMemory')}` }).code).toContain('inMemory');
    expect(app.transform('main.ts').code).toContain('onDisk');
  });

  test.each(['virtual.ts', 'no/folder/virtual.ts', 'View.vue'])('needs no file: %s', (name) => {
    const babel = { presets: [['@babel/preset-typescript', { allExtensions: true }]] };
    expect(project({}).transform(name, { source: local('found'), babel }).code).toContain('found');
  });

  test('may hold JSX under any name', () => {
    const babel = { presets: [['@babel/preset-typescript', { allExtensions: true, isTSX: true }]] };
    const source = `${local('found')}\nconst view = <List same={deep.equal<User>} />;`;
    expect(project({}).transform('View.vue', { source, babel }).code).toContain('.found');
  });

  test.each(['deep.equal<User>(a, b)', 'deep.equal<User>()'])(
    'is refused if the types were stripped from %s',
    (call) => {
      const app = project({ 'main.ts': `import deep from 'deep/macro';\n${user('name')}\n${call};` });
      const { code: source } = app.transform('main.ts', { babel: { plugins: [] } });
      expect(() => app.transform('main.ts', { source })).toThrow(
        expect.objectContaining({ code: 'TYPES_STRIPPED' }),
      );
    },
  );

  test('is refused likewise if the same step turned it into CommonJS, or wrote it to a .js file', () => {
    const app = project({
      'main.ts': `import deep from 'deep/macro';\n${user('name')}\ndeep.equal<User>();`,
    });
    const strip = (plugins) => app.transform('main.ts', { babel: { plugins } }).code;
    const commonjs = strip(['@babel/transform-modules-commonjs']);
    expect(() => app.transform('main.ts', { source: commonjs })).toThrow(/TYPES_STRIPPED/);
    expect(() => app.transform('main.js', { source: strip([]) })).toThrow(/stripped its types/);
  });
});

test.each([
  ['{ "compilerOptions": { "strict" true } }', /INVALID_TSCONFIG.*tsconfig\.json/],
  ['{ "extends": "./gone.json" }', /INVALID_TSCONFIG.*gone\.json/],
])('the tsconfig %s is an error', (text, message) => {
  const app = project({ 'tsconfig.json': text, 'main.ts': main('./user'), 'user.ts': user('name') });
  expect(() => app.transform('main.ts')).toThrow(message);
});

test('a file of types that does not parse gets a warning', () => {
  const app = project({ 'main.ts': main('./user'), 'user.ts': `${user('name')}\n<<<<<<< HEAD\n` });
  expect(app.transform('main.ts').warnings).toEqual([expect.stringMatching(/user\.ts:2:1: \[deep SYNTAX\]/)]);
});

describe('a routine is never stale', () => {
  /** Compiles, makes a change, compiles again, and checks that the first result named `edited` as a dependency. */
  function expectFresh(app, edited, change) {
    const first = app.transform('main.ts');
    expect(first.code).toContain('before');
    if (edited) expect([...first.externalDependencies]).toContain(app.path(edited));
    change();
    const { code } = app.transform('main.ts');
    expect(code).toContain('afters');
    expect(code).not.toContain('before');
  }

  const both = { 'before.ts': user('before'), 'afters.ts': user('afters') };
  const picked = 'export type User = Pick<{ before: 1; afters: 1 }, Key>;';

  // Each edit keeps the file's size, and follows the first build at once.
  test.each([
    ['the type', 'user.ts', user('before'), {}],
    ['a re-export', 'user.ts', "export * from './before';", both],
    [
      'a re-export behind another',
      'inner.ts',
      "export * from './before';",
      { ...both, 'user.ts': "export type { User } from './inner';" },
    ],
    [
      'a renaming re-export behind an index file',
      'inner.ts',
      "export type { User as Inner } from './before';",
      {
        ...both,
        'user.ts': "export type { Inner as User } from './index';",
        'index.ts': "export * from './other';\nexport * from './inner';",
        'other.ts': 'export type Other = 1;',
      },
    ],
    [
      'an alias behind a namespace',
      'key.ts',
      "export type Key = 'before';",
      {
        'user.ts': `import type { keys } from './index';\ntype Key = keys.Key;\n${picked}`,
        'index.ts': "export * as keys from './key';",
      },
    ],
    [
      'an assertion that narrows the argument',
      'key.ts',
      "export type Key = 'before';",
      {
        'main.ts': `import deep from 'deep/macro';\nimport { check } from './user';\ndeclare const a: unknown;\ncheck(a);\ndeep.equal(a, a);`,
        'user.ts': `import type { Key } from './key';\n${picked}\nexport declare function check(it: unknown): asserts it is User;`,
      },
    ],
    [
      "a referenced project's tsconfig",
      'models/tsconfig.json',
      '{ "compilerOptions": { "composite": true, "paths": { "user": ["./before.ts"] } } }',
      {
        'tsconfig.json': config({}, { include: ['main.ts'], references: [{ path: './models' }] }),
        'main.ts': main('./models'),
        'models/index.ts': "export * from 'user';",
        'models/before.ts': user('before'),
        'models/afters.ts': user('afters'),
      },
    ],
    [
      'an alias that leaves no trace',
      'key.ts',
      "export type Key = 'before';",
      { 'user.ts': `import type { Key } from './key';\n${picked}` },
    ],
    ['a global alias', 'key.d.ts', "type Key = 'before';", { 'user.ts': picked }],
    [
      'a file that a global alias imports',
      'key.ts',
      "export type Inner = 'before';",
      {
        'user.ts': picked,
        'global.ts': "import type { Inner } from './key';\ndeclare global { type Key = Inner }",
      },
    ],
    [
      'a value that the type is inferred from',
      'make.ts',
      'export const make = () => ({ before: 1 });',
      { 'user.ts': "import { make } from './make';\nexport type User = ReturnType<typeof make>;" },
    ],
    [
      'a file that is reached by way of the calling file',
      'key.ts',
      "export type Key = 'before';",
      {
        'main.ts': `${main('./user')}\nimport type { Key as Inner } from './key';\nexport type Key = Inner;`,
        'user.ts': `import type { Key } from './main';\n${picked}`,
      },
    ],
    [
      'a file behind a local alias',
      'key.ts',
      "export type Key = 'before';",
      {
        'main.ts': `import deep from 'deep/macro';\nimport type { Key } from './key';\n${picked}\ndeep.equal<User>;`,
      },
    ],
    [
      'a file behind an inferred argument',
      'key.ts',
      "export type Key = 'before';",
      {
        'main.ts': `import deep from 'deep/macro';\nimport { load } from './user';\nconst a = load();\ndeep.equal(a, a);`,
        'user.ts': `import type { Key } from './key';\n${picked}\nexport declare function load(): User;`,
      },
    ],
    ['an installed package', 'node_modules/models/index.d.ts', user('before'), { 'main.ts': main('models') }],
    [
      "a package's manifest",
      'node_modules/models/package.json',
      '{ "types": "before.d.ts" }',
      {
        'main.ts': main('models'),
        'node_modules/models/before.d.ts': user('before'),
        'node_modules/models/afters.d.ts': user('afters'),
      },
    ],
    [
      'a tsconfig that is extended',
      'base.json',
      '{ "compilerOptions": { "paths": { "user": ["./before.ts"] } } }',
      { ...both, 'main.ts': main('user'), 'tsconfig.json': config({}, { extends: './base.json' }) },
    ],
  ])('after an edit of %s', (_, edited, text, files) => {
    const app = project({ 'main.ts': main('./user'), [edited]: text, ...files });
    expectFresh(app, edited, () => app.write(edited, text.replace('before', 'afters')));
  });

  test('after an edit of a workspace package', () => {
    const app = project({
      'tsconfig.json': config({}, { include: ['main.ts'] }),
      'main.ts': main('@shop/models'),
      'models/package.json': { exports: './index.ts' },
      'models/index.ts': "export * from './user';",
      'models/user.ts': user('before'),
    });
    link(app, 'node_modules/@shop/models', 'models');
    expectFresh(app, 'models/user.ts', () => app.write('models/user.ts', user('afters')));
  });

  test('after a package manager points a link at another version', () => {
    const store = (version) => `node_modules/.pnpm/models@${version}/node_modules/models`;
    const app = project({
      'main.ts': main('models'),
      [`${store(1)}/index.d.ts`]: user('before'),
      [`${store(2)}/index.d.ts`]: user('afters'),
    });
    link(app, 'node_modules/models', store(1));
    expectFresh(app, undefined, () => {
      rmSync(app.path('node_modules/models'));
      link(app, 'node_modules/models', store(2));
    });
  });

  test("after a workspace package's link is moved", () => {
    const app = project({
      'tsconfig.json': config({}, { include: ['main.ts'] }),
      'main.ts': main('@shop/models'),
      'one/index.ts': user('before'),
      'two/index.ts': user('afters'),
    });
    link(app, 'node_modules/@shop/models', 'one');
    expectFresh(app, undefined, () => {
      rmSync(app.path('node_modules/@shop/models'));
      link(app, 'node_modules/@shop/models', 'two');
    });
  });

  test('after an augmentation appears in a folder that had no types', () => {
    const app = project({ 'main.ts': main('./user'), 'user.ts': user('name'), 'a/b/notes.txt': '' });
    app.transform('main.ts');
    app.write('a/b/more.ts', "export {};\ndeclare module '../../user' { interface User { added: 1 } }");
    expect(app.transform('main.ts').code).toContain('added');
  });

  test('after its folder is moved', async () => {
    const app = project({
      'old/main.ts': main('../user'),
      'user.ts': user('name'),
      'more.ts': "export {};\ndeclare module './user' { interface User { added: 1 } }",
    });
    // The file must be plainly older than the first build.
    await setTimeout(50);
    app.transform('old/main.ts');
    renameSync(app.path('old'), app.path('new'));
    expect(app.transform('new/main.ts').code).toContain('added');
  });

  test('after a new file hides the old one', () => {
    const app = project({ 'main.ts': main('./user'), 'user/index.ts': user('before') });
    expectFresh(app, undefined, () => app.write('user.ts', user('afters')));
  });

  test('after a file is removed', () => {
    const app = project({
      'main.ts': main('./user'),
      'user.ts': user('before'),
      'user/index.ts': user('afters'),
    });
    expectFresh(app, 'user.ts', () => rmSync(app.path('user.ts')));
  });

  test('in a file that is compiled for the first time', () => {
    const app = project({ 'main.ts': main('./user'), 'other.ts': main('./user'), 'user.ts': user('before') });
    app.transform('main.ts');
    app.write('user.ts', user('afters'));
    expect(app.transform('other.ts').code).toContain('afters');
  });

  test.each([
    ['./user', 'user.ts'],
    ['models', 'node_modules/models/index.d.ts'],
  ])('once the missing module %s appears', (specifier, file) => {
    const app = project({ 'main.ts': main(specifier) });
    expect(() => app.transform('main.ts')).toThrow(/UNRESOLVED_TYPE/);
    app.write(file, user('found'));
    expect(app.transform('main.ts').code).toContain('found');
  });

  test('and yet a watcher is not woken by the imports that have no bearing on its type', async () => {
    const app = project({
      'index.ts':
        "export * from './user';\nexport * from './view';\nexport { render as show } from './view';",
      'main.ts': `${main('./index')}\nimport { render } from './view';\nrender(deep.clone<User>);`,
      'user.ts': user('name'),
      'view.ts': 'export const render = (it: unknown) => it;',
    });
    const { watchFiles } = await rollup({
      input: app.path('main.ts'),
      external: (_, importer) => Boolean(importer),
      plugins: [deep(), { name: 'discard', transform: () => 'export {};' }],
    });
    expect(watchFiles.map((path) => relative(app.root, path)).sort()).toEqual([
      'index.ts',
      'main.ts',
      'tsconfig.json',
      'user.ts',
    ]);
  });
});
