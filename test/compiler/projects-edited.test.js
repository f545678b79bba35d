// Makes random edits to a project, and compares each warm build with the cold build of a copy.
// `EDITS_SEED=7 EDITS_STEPS=500 npx vitest run test/compiler/projects-edited` goes further.
import { mkdirSync, rmdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import deep from 'deep/rollup';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { rollup } from 'rollup';
import { expect, test } from 'vitest';
import { project } from '../support/compile.js';

const SEEDS = process.env.EDITS_SEED ? [Number(process.env.EDITS_SEED)] : [1];
const STEPS = Number(process.env.EDITS_STEPS ?? 40);

const user = (key) => `export interface User { id: number; ${key}: string }`;
const augments = (from, key) => `export {};\ndeclare module '${from}' { interface User { ${key}: 1 } }`;
const keys = (text) => ['a', 'b', 'c'].map((key) => text.replaceAll('KEY', key));
const tsconfig = (options, rest) => ({
  compilerOptions: {
    module: 'preserve',
    lib: ['es5'],
    types: [],
    typeRoots: ['./node_modules/@types'],
    paths: { '@/*': ['./first/*', './second/*'] },
    ...options,
  },
  include: ['src'],
  ...rest,
});
const calling = (head, type) =>
  `import { diff } from 'deep/macro';\n${head}\nexport const run = diff<${type}>();`;
const picked = (key) => `Pick<{ a: 1; b: 2; c: 3 }, ${key}>`;
const NONE = null;

/** What each path may hold. It starts with the first. */
const STATES = {
  'tsconfig.json': [
    tsconfig(),
    tsconfig({ strict: false }),
    tsconfig({ types: ['*'] }),
    tsconfig({}, { exclude: ['src/far'] }),
    tsconfig({}, { extends: './base.json' }),
  ],
  'base.json': [{}, { compilerOptions: { strictNullChecks: false } }, NONE],
  'src/calls/tsconfig.json': [NONE, tsconfig({}, { include: ['.'] })],
  'src/calls/package.json': [NONE, { imports: { '#own': './own.ts' } }],
  'package.json': [
    { imports: { '#own': './second/user.ts' } },
    { imports: { '#own': './src/types/index.ts' } },
  ],

  'src/calls/plain.ts': [calling(`import type { User } from '../types';`, 'User')],
  'src/calls/barrel.ts': [calling(`import type { User } from '../barrel';`, 'User')],
  'src/calls/aliased.ts': [
    calling(`import type { User } from '@/user';\nimport type * as own from '#own';`, '[User, own.User]'),
  ],
  'src/calls/global.ts': [calling('', picked(`Registry['id'] | Keys.One`))],
  'src/calls/installed.ts': [calling(`import type { User } from 'models';`, 'User')],
  'src/calls/component.ts': [calling(`import type { User } from '../Card.vue';`, 'User')],
  'src/calls/inferred.ts': ['make()', 'data'].map((value) =>
    calling(
      `import { make } from '../make';\nimport data from '../data.json';\nconst value = ${value};`,
      'typeof value',
    ),
  ),
  'src/calls/own.ts': [user('own'), NONE],
  'stray/main.ts': [calling(`import type { User } from '../src/types';`, 'User')],
  'stray/more.d.ts': [NONE, augments('../src/types', 'stray')],

  'src/types/index.ts': [
    user('index'),
    user('/** @deep ignore */ index'),
    `// A remark.\n${user('index')}`,
    user('other'),
  ],
  'src/types.ts': [NONE, user('hiding'), `export * from './types/index';`],
  'src/types.js': [NONE, NONE, 'export {};'],
  'src/barrel.ts': [
    `export * from './left';\nexport * from './right';`,
    `export * from './right';\nexport * from './left';`,
  ],
  'src/left.ts': ['export type Left = 1;', user('left'), `export type { User } from './types';`],
  'src/right.ts': [user('right'), `import type { Key } from './key';\nexport type User = ${picked('Key')};`],
  'src/key.ts': keys(`export type Key = 'KEY';`),
  'src/registry.ts': [
    `import type { Key } from './key';\ndeclare global { interface Registry { id: Key } }`,
    `interface Registry { id: 'c' }`,
  ],
  'src/keys.ts': keys(`declare namespace Keys {\nexport type One = 'KEY';\n}`),
  'src/make.ts': [
    ...keys('export const make = () => ({ KEY: 1 });'),
    `import { Money } from './money';\nexport const make = () => new Money();`,
  ],
  'src/money.ts': keys('export class Money { KEY = 1 }'),
  'src/data.json': [{ a: 1 }, { b: 'text' }],
  'src/Card.vue': keys(`<template><p /></template>\n<script lang="ts">\n${user('KEY')}\n</script>`),
  'src/bystander.ts': [
    'export const one = 1;',
    'export const two = 2;',
    augments('./types', 'bystander'),
    augments('./barrel', 'bystander'),
    augments('./left', 'bystander'),
    `import '../outside/more';`,
    `import 'plugin';`,
    `import { register } from 'deep';\nimport { Money } from './money';\nregister(Money, {} as never);`,
    NONE,
  ],
  'src/far/down/more.ts': [NONE, augments('../../types', 'far'), augments('models', 'far'), 'export {};'],
  'outside/more.ts': keys(augments('../src/right', 'KEY')),
  'first/user.ts': [NONE, user('first')],
  'first/user/index.ts': [NONE, user('firstIndex')],
  'second/user.ts': keys(user('KEY')),

  'node_modules/models': [
    { linkTo: 'node_modules/.store/one' },
    { linkTo: 'node_modules/.store/two' },
    { linkTo: 'workspace' },
  ],
  'node_modules/.store/one/index.d.ts': [
    `import type * as app from '@/user';\nexport type User = Record<keyof app.User, 1>;`,
    user('one'),
  ],
  'node_modules/.store/two/index.d.ts': [user('two')],
  'node_modules/.store/two/index.ts': [NONE, user('twoSource')],
  'workspace/package.json': [{ types: 'dist/index.d.ts', main: 'index.js' }, { types: 'index.ts' }],
  'workspace/index.ts': keys(user('KEY')),
  'workspace/dist/index.d.ts': [NONE, user('built')],
  'node_modules/plugin/index.d.ts': keys(augments('@/user', 'pluginKEY')),
  'node_modules/@types/more/index.d.ts': [NONE, augments('@/user', 'typed')],
};

const ENTRIES = Object.keys(STATES).filter((name) => `${STATES[name][0]}`.includes('deep/macro'));

function put(app, name, state) {
  if (state !== NONE && !state.linkTo) return app.write(name, state);
  rmSync(app.path(name), { force: true });
  if (state === NONE) return removeEmpty(dirname(app.path(name)));
  mkdirSync(dirname(app.path(name)), { recursive: true });
  symlinkSync(app.path(state.linkTo), app.path(name), 'junction');
}

function removeEmpty(folder) {
  try {
    rmdirSync(folder);
  } catch {
    return;
  }
  removeEmpty(dirname(folder));
}

function write(states) {
  const app = project({});
  for (const [name, state] of Object.entries(states)) put(app, name, state);
  return app;
}

/** Builds entries with Rollup's cache. Gives each one's code or error, and whether it was transformed anew. */
function builderOf(app) {
  const plugin = deep({ dynamic: 'allow' });
  const caches = new Map();
  return async (entry) => {
    let isNew = false;
    const strip = (code, id) => {
      isNew ||= id.endsWith('.ts');
      return transformSync(code, { loader: 'ts' }).code;
    };
    try {
      const { cache } = await rollup({
        input: app.path(entry),
        cache: caches.get(entry),
        external: (id, importer) => Boolean(importer),
        plugins: [plugin, { name: 'strip', transform: strip }],
        onwarn() {},
      });
      caches.set(entry, cache);
      // It names the module of its routines by their hash.
      return { result: cache.modules[0].code, isNew };
    } catch (error) {
      caches.delete(entry);
      // Rollup names the module from the working directory.
      const result = error.message.replaceAll(relative('.', app.root), '').replaceAll(app.root, '');
      return { result, isError: true };
    }
  };
}

const edit = fc
  .constantFrom(...Object.keys(STATES).filter((name) => STATES[name].length > 1))
  .chain((name) => fc.tuple(fc.constant(name), fc.nat(STATES[name].length - 1)));
const step = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 3 }),
  entries: fc.shuffledSubarray(ENTRIES, { minLength: ENTRIES.length - 2 }),
});

test.for(SEEDS)(
  'after random edits, a warm build gives what a cold one does: seed %i',
  { timeout: STEPS * 10_000 },
  async (seed) => {
    const states = Object.fromEntries(Object.entries(STATES).map(([name, [first]]) => [name, first]));
    const app = write(states);
    const warm = builderOf(app);
    const last = new Map();
    const counts = { changed: 0, kept: 0 };
    for (const [index, { edits, entries }] of fc
      .sample(fc.noBias(step), { seed, numRuns: STEPS })
      .entries()) {
      for (const [name, choice] of edits) put(app, name, (states[name] = STATES[name][choice]));
      const cold = builderOf(write(states));
      for (const entry of entries) {
        const label = `${entry} at step ${index}, after ${JSON.stringify(edits)}`;
        const { result, isNew, isError } = await warm(entry);
        expect(result, label).toBe((await cold(entry)).result);
        const before = last.get(entry);
        last.set(entry, isError ? undefined : { result, text: states[entry] });
        if (isError || before?.text !== states[entry]) continue;
        expect(isNew, `whether it was transformed again: ${label}`).toBe(result !== before.result);
        counts[isNew ? 'changed' : 'kept']++;
      }
    }
    expect(counts.changed).toBeGreaterThan(STEPS / 3);
    expect(counts.kept).toBeGreaterThan(STEPS);
  },
);
