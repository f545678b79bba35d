// Each folder of fixtures/output holds a source file and the code that it becomes. `vitest -u` rewrites the latter.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const cli = fileURLToPath(new URL('../../dist/plugins/src/cli/main.js', import.meta.url));
const fixtures = fileURLToPath(new URL('../../fixtures/output/', import.meta.url));
const folders = readdirSync(fixtures, { withFileTypes: true }).filter((entry) => entry.isDirectory());

test.each(folders.map(({ name }) => name))('the output for %s is as expected', async (name) => {
  const output = execFileSync(process.execPath, [cli, 'explain', 'input.ts'], {
    cwd: fixtures + name,
    encoding: 'utf8',
  });
  await expect(output).toMatchFileSnapshot(`${fixtures}${name}/output.txt`);
});
