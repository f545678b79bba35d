// What each example prints is in output/. After a change that is meant, `npx vitest run test/examples -u` rewrites it.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';

const names = readdirSync('test/examples/output').map((file) => file.replace('.txt', ''));
const outputs = new Map();

function runExamples(...args) {
  return promisify(execFile)(process.execPath, ['--import', 'deep/register', 'examples/run.ts', ...args], {
    env: { ...process.env, DEEP_DYNAMIC: 'error', NO_COLOR: '1', FORCE_COLOR: undefined },
  });
}

beforeAll(async () => {
  const { stdout, stderr } = await runExamples();
  expect(stderr).toBe('');
  for (const [, name, output] of stdout.matchAll(/^== (.+) ==\n\n([^]*?)(?=\n== |(?![^]))/gm)) {
    outputs.set(name, output);
  }
});

test.each(names)('%s prints what it should', async (name) => {
  await expect(outputs.get(name)).toMatchFileSnapshot(`output/${name}.txt`);
});

test('every example has an expected output, and a row in the index', () => {
  expect([...outputs.keys()].sort()).toEqual([...names].sort());
  for (const name of names) expect(readFileSync('examples/README.md', 'utf8')).toContain(`| [${name}](`);
});

test('a misspelt name gets the list of examples', async () => {
  await expect(runExamples('undo')).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no example "undo".*undo-redo/),
  });
});
