import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout, createFolder } from './folder.js';

const project = {
  'package.json': { type: 'module' },
  'tsconfig.json': { compilerOptions: { strict: true } },
  'src/address.ts': 'export interface Address { city: string }',
  'src/models.ts': `import type { Address } from './address.js';
export interface User { name: string; address: Address }
export type Loose = { extra: unknown };`,
};

test('--check passes only while the module matches its types', () => {
  const { deep, read, write } = createFolder(project);
  const check = () => deep('gen src/models.ts --type User --check');
  expect(check()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('src/models.deep.ts is missing'),
  });
  expect(deep('gen src/models.ts --type User')).toEqual({
    status: 0,
    stdout: 'wrote src/models.deep.ts\n',
    stderr: '',
  });

  const checkedOutOnWindows = read('src/models.deep.ts').replaceAll('\n', '\r\n');
  write('src/models.deep.ts', checkedOutOnWindows);
  expect(check().status).toBe(0);

  write('src/address.ts', 'export interface Address { city: string; zip: string }');
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining('out of date') });
  expect(read('src/models.deep.ts')).toBe(checkedOutOnWindows);
});

test('writes several types to --out, and the module runs', () => {
  const { deep, node, read } = createFolder({
    ...project,
    'main.ts': `import { LooseModel, UserModel } from './out/all.js';
console.log(UserModel.equal({ name: 'a', other: 1 }, { name: 'a' }), LooseModel.equal({ extra: [1] }, { extra: [2] }));`,
  });
  expect(deep('gen src/models.ts -t User,Loose -o out/all.ts').status).toBe(0);
  expect(read('out/all.ts')).toContain('"../src/models.js"');
  expect(node(['--import', 'deep/register', 'main.ts']).stdout).toBe('true false\n');
});

test.for([
  ['--type Missing', 'Missing'],
  ['--type Loose --dynamic error', '/extra'],
])('%s is trouble, and writes nothing', ([options, message]) => {
  const { deep, path } = createFolder(project);
  expect(deep(`gen src/models.ts ${options}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(path('src/models.deep.ts'))).toBe(false);
});

test.for([
  ['export const mine = 1;', "wasn't written by deep gen"],
  ['// Written by deep gen, format 2, from models.ts.', 'from a newer deep'],
])('never overwrites %j', ([text, message]) => {
  const { deep, read } = createFolder({ ...project, 'src/models.deep.ts': text });
  expect(deep('gen src/models.ts --type User')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(read('src/models.deep.ts')).toBe(text);
});

test('a module in format 1 still runs', () => {
  const frozen = (file) => [file, readFileSync(join(checkout, 'fixtures/formats/gen-v1', file), 'utf8')];
  const { node } = createFolder({
    'package.json': { type: 'module' },
    ...Object.fromEntries(['models.ts', 'models.deep.ts', 'main.ts'].map(frozen)),
  });
  expect(node(['--import', 'deep/register', 'main.ts'])).toEqual({
    status: 0,
    stdout: 'the laws hold\n',
    stderr: '',
  });
});
