// The oldest release of each bundler that the set-up page names.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createApp, firstReport, typeChanges } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { bundlers, rspackPlugin, webpackLike, webpackPlugin } from './support/hosts.js';
import { commandOf, vites } from './support/versions.js';

const replacing = (host, file, from, to) => () => ({ [file]: host.files()[file].replace(from, to) });
const runBy = (host, name, command) => ({
  ...host,
  build: host.build.replace(name, command),
  watch: host.watch.replace(name, command),
});

const oldest = {
  'Vite 5.0': {
    ...runBy(bundlers.Vite, 'vite', vites['Vite 5.0']),
    files: replacing(bundlers.Vite, 'vite.config.js', 'rolldownOptions', 'rollupOptions'),
  },
  'Rollup 4.0': runBy(bundlers.Rollup, 'rollup', commandOf('rollup-4.0/dist/bin/rollup')),
  'Rolldown 1.0': runBy(bundlers.Rolldown, 'rolldown', commandOf('rolldown-1.0/bin/cli.mjs')),
  'esbuild 0.19': {
    ...bundlers.esbuild,
    files: replacing(bundlers.esbuild, 'build.js', `'esbuild'`, `'esbuild-0.19'`),
  },
  'webpack 5.61': webpackLike('webpack-5.61', webpackPlugin),
  'Rspack 1.0': webpackLike('rspack-1.0', rspackPlugin),
};

test.for(Object.entries(oldest))(
  '%s builds, and its watcher keeps the routines fresh',
  async ([, host], context) => {
    const app = createApp(context, { ...host.files(), ...farFiles });
    await app.run(host.build);
    expect(await app.run(`node ${host.bundle}`)).toContain(firstReport);

    app.remove('dist');
    app.start(host.watch);
    const changes = [{ files: {}, report: firstReport }, farChanges[0], farChanges[1], typeChanges[0]];
    for (const { files, report } of changes) {
      app.write(files);
      await expect
        .poll(async () => (await app.attempt(`node ${host.bundle}`)).output, { interval: 400 })
        .toContain(report);
      await sleep(300);
    }
  },
);
