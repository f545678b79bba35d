import { execFileSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { project } from '../support/compile.js';

/** Runs a build script that has `build(source)` and the list of the processes that it has started. */
function runBuild(script) {
  const app = project({
    'build.js': `
      import { subscribe } from 'node:diagnostics_channel';
      import { writeSync } from 'node:fs';
      import { transformSync } from '@babel/core';
      const children = [];
      subscribe('child_process', (message) => children.push(message.process));
      const options = { configFile: false, plugins: ['deep/babel'], presets: ['@babel/preset-typescript'] };
      const build = (filename, call) =>
        transformSync("import deep from 'deep/macro';" + call, { ...options, filename }).code;
      const print = (value) => writeSync(1, JSON.stringify(value));
      ${script}`,
  });
  try {
    return JSON.parse(execFileSync(process.execPath, ['build.js'], { cwd: app.root, timeout: 30_000 }));
  } catch (error) {
    if (error.signal !== 'SIGKILL') throw error;
    return JSON.parse(error.stdout);
  }
}

function isRunning(pid) {
  try {
    // A process that has ended, and that nothing has waited for yet, has the state Z.
    return !execFileSync('ps', ['-o', 'stat=', '-p', `${pid}`], { encoding: 'utf8' }).startsWith('Z');
  } catch (error) {
    if (error.status !== 1) throw error;
    return false;
  }
}

test('the checker starts only for a type, and then serves every file', () => {
  const counts = runBuild(`
    build('a.ts', 'deep.field((u) => u.a); deep.reverse(patch);');
    const counts = [children.length];
    for (const name of ['b.ts', 'c.ts', 'other/d.ts']) build(name, 'deep.clone<{ a: 1 }>;');
    print([...counts, children.length]);`);
  expect(counts).toEqual([0, 1]);
});

test('a checker that dies is replaced, whether or not Node has noticed', () => {
  const result = runBuild(`
    build('a.ts', 'deep.equal<{ a: 1 }>;');
    children[0].kill('SIGKILL');
    const second = build('a.ts', 'deep.equal<{ second: 1 }>;');
    // Neither the checker nor its pipes keep Node running until they have closed.
    const waiting = setInterval(() => {}, 1000);
    await new Promise((resolve) => children[1].on('close', resolve).kill('SIGKILL'));
    clearInterval(waiting);
    const third = build('a.ts', 'deep.equal<{ third: 1 }>;');
    print([second.includes('.second'), third.includes('.third'), children.length]);`);
  expect(result).toEqual([true, true, 3]);
});

test.skipIf(process.platform === 'win32').each([
  ['ends', ''],
  ['is killed', "process.kill(process.pid, 'SIGKILL');"],
])('no checker is left when the build %s', async (_, ending) => {
  const pid = runBuild(`build('a.ts', 'deep.clone<{ a: 1 }>;'); print(children[0].pid); ${ending}`);
  for (let tries = 0; tries < 100 && isRunning(pid); tries++) await setTimeout(50);
  expect(isRunning(pid)).toBe(false);
});
