// What deep adds to a build. Rivals take turns, and each figure is a median, since build times are noisy.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { median } from '../median.js';
import { deepPullRequest, manyFiles, typiaPullRequest } from './projects.js';
import { rebuilds } from './rebuilds.js';

const ROUNDS = 5;
const require = createRequire(import.meta.url);

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;

let imports = 0;
const importBuilt = (folder) => import(`${pathToFileURL(join(folder, 'dist/main.js'))}?${imports++}`);

function timeOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median time that each of `rivals` reports. */
function race(...rivals) {
  const rounds = Array.from({ length: ROUNDS }, () => rivals.map((rival) => rival()));
  return rivals.map((_, index) => median(rounds.map((round) => round[index])));
}

function report(label, figures = '') {
  console.log(`${label.padEnd(46)}${figures}`);
}

/** Whole processes, from start to exit. */
async function coldBuild() {
  const [deep, typia] = [deepPullRequest(), typiaPullRequest()];
  const builds = [
    [typia, require.resolve('ts-patch/bin/tspc.js')],
    [deep, 'esbuild.js'],
    [deep, 'babel.js'],
  ];
  const [example] = require('@octokit/webhooks-examples').find(
    ({ name }) => name === 'pull_request',
  ).examples;
  // The example's repositories lack properties that their type requires, and typia's clone throws without them.
  const event = JSON.parse(JSON.stringify(example), (_, value) =>
    value?.full_name ? { topics: [], custom_properties: {}, ...value } : value,
  );
  // This also fills ts-patch's cache of the patched compiler, which a user fills only once.
  for (const [folder, script] of builds) {
    node(folder, script);
    const copy = (await importBuilt(folder)).copy(event);
    assert.notEqual(copy.pull_request.head, event.pull_request.head);
    assert.equal(copy.pull_request.head.sha, event.pull_request.head.sha);
  }
  const [typiaTime, ...deepTimes] = race(...builds.map((build) => () => timeOf(() => node(...build))));
  report(`Cold clone<PullRequestEvent>, typia ${require('typia/package.json').version}`, ms(typiaTime));
  for (const [index, host] of ['esbuild', 'Babel'].entries()) {
    const ratio = deepTimes[index] / typiaTime;
    report(`  deep in ${host}`, `${ms(deepTimes[index])}, ${ratio.toFixed(2)} of typia's`);
  }
}

/** The build alone, the checker's start included, without Node's start, which would flatter the ratio. */
async function scaling() {
  const folders = [manyFiles(50), manyFiles(500)];
  const [few, many] = race(...folders.map((folder) => () => Number(node(folder, 'esbuild.js'))));
  const { diff499 } = await importBuilt(folders[1]);
  assert.deepEqual(
    diff499({ field499: 1, other: 1 }, { field499: 2 }).ops.map(({ path }) => path),
    ['/field499'],
  );
  report('50 files, each with a type of its own', ms(few));
  report('  500 files', `${ms(many)}, ${(many / few).toFixed(1)} times as long`);
}

function withoutMacro() {
  const folder = manyFiles(500, 'deep');
  const build =
    (...flags) =>
    () =>
      Number(node(folder, 'esbuild.js', ...flags));
  const [bare, withPlugin] = race(build('--no-plugin'), build());
  report('500 files without the macro, esbuild alone', ms(bare));
  report('  with the plugin', `${ms(withPlugin)}, ${ms((withPlugin - bare) / 500)} more a file`);
}

async function afterEdit() {
  for await (const { host, times } of rebuilds()) {
    report(`${host}, 500 files, after`);
    for (const [edit, time] of times) report(`  ${edit}`, ms(time));
  }
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
const parts = { cold: coldBuild, scaling, plain: withoutMacro, edit: afterEdit };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name]();
