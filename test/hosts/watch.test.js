import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createApp, files, firstReport, typeChanges, withBrokenType } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { bundlers, rspackPlugin, transformers, webpackLike, webpackPlugin } from './support/hosts.js';
import { checkersOf } from './support/processes.js';

/** Waits until the bundle prints `report`, and until the watcher, which starts after a build, is watching. */
async function expectBundle(app, host, report) {
  await expect
    .poll(async () => (await app.attempt(`node ${host.bundle}`)).output, { interval: 400 })
    .toContain(report);
  await sleep(300);
}

const watchers = Object.entries({ ...bundlers, ...transformers }).filter(([, host]) => host.watch);

test.for(watchers)('%s rebuilds after each change of a type, on one checker', async ([, host], context) => {
  const app = createApp(context, host.files());
  const watcher = app.start(host.watch);
  await expectBundle(app, host, firstReport);
  const checkers = checkersOf(watcher);
  expect(checkers).toHaveLength(1);

  for (const change of typeChanges) {
    app.write(change.files);
    await expectBundle(app, host, change.report);
  }
  expect(checkersOf(watcher)).toEqual(checkers);
});

test.for(Object.entries(bundlers).filter(([, host]) => host.watch))(
  '%s rebuilds after a change in a file that declares no part of the type',
  async ([, host], context) => {
    const app = createApp(context, { ...host.files(), ...farFiles });
    app.start(host.watch);
    await expectBundle(app, host, firstReport);
    for (const change of farChanges) {
      app.write(change.files);
      await expectBundle(app, host, change.report);
    }
  },
);

test.for([
  ['webpack', webpackPlugin],
  ['@rspack/core', rspackPlugin],
])('%s builds no module for an edit that leaves its routines as they are', async ([tool, setup], context) => {
  const host = webpackLike(tool, { ...setup, more: 'watchOptions: { ignored: /node_modules/ },' });
  const app = createApp(context, host.files());
  // A watcher doesn't trust the files that were written just before it started.
  await sleep(2500);
  const watcher = app.start(host.watch);
  await expectBundle(app, host, firstReport);
  const builds = () => watcher.output.match(/report\.ts.*\[built\]/g).length;
  await sleep(1000);
  const before = builds();

  app.write({
    'src/types/user.ts': `// A remark.\n${files['src/types/user.ts']}`,
    'src/new.ts': 'export {};',
  });
  app.write({ 'src/main.ts': `${files['src/main.ts']}console.log('edited');` });
  await expectBundle(app, host, 'edited');
  expect(builds()).toBe(before);
  app.write(typeChanges[0].files);
  await expectBundle(app, host, typeChanges[0].report);
  expect(builds()).toBe(before + 1);
});

test.for(['Vite', 'Rollup', 'esbuild', 'webpack'])(
  '%s recovers once a broken type is mended',
  async (name, context) => {
    const host = bundlers[name];
    const app = createApp(context, { ...host.files(), ...withBrokenType });
    const watcher = app.start(host.watch);
    await expect.poll(() => watcher.output).toMatch(/report\.ts:8:/);
    await sleep(500);
    app.write({ 'src/types/user.ts': files['src/types/user.ts'] });
    await expectBundle(app, host, firstReport);
  },
);

test('a checker that dies is restarted', async (context) => {
  const host = bundlers.Rolldown;
  const app = createApp(context, host.files());
  const watcher = app.start(host.watch);
  await expectBundle(app, host, firstReport);
  const [checker] = checkersOf(watcher);
  process.kill(checker, 'SIGKILL');

  app.write(typeChanges[0].files);
  await expectBundle(app, host, typeChanges[0].report);
  expect(checkersOf(watcher)).toHaveLength(1);
});

test('a checker ends with a watcher that is killed', async (context) => {
  const app = createApp(context, bundlers.Rolldown.files());
  const watcher = app.start(`exec ${bundlers.Rolldown.watch}`);
  await expectBundle(app, bundlers.Rolldown, firstReport);
  expect(checkersOf(watcher)).toHaveLength(1);
  process.kill(watcher.pid, 'SIGKILL');
  await expect.poll(() => checkersOf(watcher)).toEqual([]);
});

test('a checker ends after its build, in a process that lives on', async (context) => {
  const app = createApp(context, {
    ...bundlers.Vite.files(),
    'build.js': `import { build } from 'vite';
await build();
console.log('finished');
setInterval(() => {}, 1000);`,
  });
  const script = app.start('node build.js');
  await expect.poll(() => script.output).toContain('finished');
  await expect.poll(() => checkersOf(script)).toEqual([]);
});

test('a build with no macro starts no checker', async (context) => {
  const host = bundlers.Rolldown;
  const app = createApp(context, { ...host.files(), 'src/main.ts': `console.log('plain' as string);` });
  const watcher = app.start(host.watch);
  await expectBundle(app, host, 'plain');
  expect(checkersOf(watcher)).toEqual([]);
});
