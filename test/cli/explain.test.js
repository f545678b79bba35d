import { expect, test } from 'vitest';
import { createFolder } from './folder.js';

const source = `import { equal, field } from 'deep/macro';
interface Note { title: string; meta: unknown }
export const title = field((note: Note) => note.title);
export const same = (a: Note, b: Note) => equal(a, b);
export const alike = <T,>(a: T, b: T) => equal(a, b);
`;

test('prints the expanded file, and what goes dynamic and why', () => {
  const { status, stdout, stderr } = createFolder({ 'note.ts': source }).deep('explain note.ts');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/export const title = ["']\/title["']/);
  expect(stdout).toContain('note.ts:3:22 field becomes');
  expect(stdout).toMatch(/note\.ts:4:43 equal<Note> becomes \w+\n {2}dynamic at \/meta: .*unknown/);
  expect(stdout).toMatch(/note\.ts:5:42 equal<T> becomes \w+\n {2}dynamic as a whole: .+/);
});

test('--json gives the same as data', () => {
  const { calls, code } = JSON.parse(
    createFolder({ 'note.ts': source }).deep('explain note.ts --json').stdout,
  );
  expect(calls[1]).toMatchObject({ line: 4, routine: 'equal', type: 'Note', dynamic: [{ path: '/meta' }] });
  expect(code).toContain(`${calls[1].becomes}(a, b)`);
});

test("says so where a file doesn't use the macro, or doesn't build", () => {
  const { deep } = createFolder({ 'plain.ts': 'export {};', 'bad.ts': source.replace('unknown', 'Missing') });
  expect(deep('explain plain.ts')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("doesn't import deep/macro"),
  });
  expect(deep('explain bad.ts')).toMatchObject({ status: 2, stderr: expect.stringContaining('bad.ts:4:') });
});
