import deep from 'deep/esbuild';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { project } from '../support/compile.js';

/** Bundles one module for each call, and gives the bundle's text and exports. */
async function bundle(calls, members = '') {
  const modules = calls.map((call, index) => [
    `m${index}.ts`,
    `import deep from 'deep/macro';\nimport type { User } from './user';
    export const f${index} = (a: User, b: any, options: any) => ${call};`,
  ]);
  const app = project({
    ...Object.fromEntries(modules),
    'user.ts': `export interface User { address: { zipcode: string }; tags: string[]; ${members} }`,
    'main.ts': modules.map(([name]) => `export * from './${name}';`).join('\n'),
  });
  const options = { bundle: true, minify: true, write: false, format: 'esm', plugins: [deep()] };
  const [{ text }] = (await build({ ...options, entryPoints: [app.path('main.ts')] })).outputFiles;
  return { text, exports: await import(`data:text/javascript;base64,${btoa(text)}`) };
}

const mentions = ({ text }) => text.split('zipcode').length - 1;

test('twenty modules ship one copy of the routines of a type, however they call them', async () => {
  const forms = [
    'deep.diff(a, b as User)',
    'deep.diff<User>()(a, b)',
    'deep.diff<User>(a, b, { detectMoves: true })',
    'deep.diff<User>(a, b, options)',
    'deep.model<User>().diff(a, b)',
    'deep.equal<User>(a, b)',
    'deep.clone(a)',
    'deep.apply<User>(a, b)',
    'deep.patched<User>(a, b, options)',
    'deep.model<User>(options)',
  ];
  const twenty = await bundle([...forms, ...forms]);
  expect(mentions(twenty)).toBe(mentions(await bundle(['deep.model<User>()'])));

  const [a, b] = ['1', '2'].map((zipcode) => ({ address: { zipcode }, tags: [] }));
  for (const name of ['f0', 'f1', 'f2', 'f3', 'f4']) {
    expect(twenty.exports[name](a, b).ops).toMatchObject([{ path: '/address/zipcode', value: '2' }]);
  }
});

test('the routines that no module calls are left out', async () => {
  const { text } = await bundle(['deep.equal<User>(a, b)']);
  expect(text).toContain('zipcode');
  expect(text).not.toMatch(/replace|props/);
});

test('rules make a routine of their own', async () => {
  const { exports } = await bundle(['deep.clone(a)', "deep.clone(a, { ignore: ['/tags'] })"]);
  const user = { address: { zipcode: '1' }, tags: [] };
  expect([exports.f0(user), exports.f1(user)]).toEqual([user, { address: user.address }]);
});

test('a type too large for one module still ships one copy of each routine', async () => {
  const members = `more?: Partial<Record<\`p\${${Array(4).fill('0|1|2|3|4|5|6|7|8|9').join('}${')}}\`, 1>>`;
  const calls = ['deep.clone(a)', 'deep.clone<User>()(a)', 'deep.equal<User>(a, b)'];
  const all = await bundle(calls, members);
  expect(mentions(all)).toBe(mentions(await bundle([calls[0], calls[2]], members)));
  const user = { address: { zipcode: '1' }, tags: [], more: { p1234: 1 } };
  expect(all.exports.f2(all.exports.f1(user), user)).toBe(true);
  expect(all.exports.f2({ ...user, more: {} }, user)).toBe(false);
});
