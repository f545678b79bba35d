import { expect, test } from 'vitest';
import { createFolder } from './folder.js';

test('--help lists the commands, and each has its own', () => {
  const { deep } = createFolder({});
  const overview = deep('--help');
  expect(overview.status).toBe(0);
  for (const command of ['gen', 'explain', 'diff', 'apply']) {
    expect(overview.stdout).toContain(`deep ${command} `);
    expect(deep(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: deep ${command}`),
    });
  }
});

test.for([
  ['', 'Usage: deep <command>'],
  ['constructor', 'no command "constructor"'],
  ['diff a.json', 'missing B.json'],
  ['diff a.json b.json c.json', 'unexpected argument "c.json"'],
  ['diff a.json b.json --jsno', "Unknown option '--jsno'"],
  ['diff - -', 'only one file can be standard input'],
  ['diff a.json b.json', "can't read a.json: no such file"],
  ['apply - patch.json --write', '--write needs a file'],
  ['gen models.ts', 'name at least one type'],
  ['gen models.ts --type User', "can't read models.ts"],
])('"deep %s" is trouble', ([line, message]) => {
  expect(createFolder({}).deep(line)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
