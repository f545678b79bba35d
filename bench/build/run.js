// What deep adds to a build. Rivals take turns, and each figure is a median, since build times are noisy.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { median } from '../median.js';
import { callSite, deepPullRequest, manyFiles, smallType, typiaPullRequest } from './projects.js';

const ROUNDS = 7;
const EDITS = 31;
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

function report(label, figures, target, met) {
  console.log(
    `${label.padEnd(46)}${figures.padEnd(36)}${target ? `${target}: ${met ? 'met' : 'MISSED'}` : ''}`,
  );
  if (target && !met) process.exitCode = 1;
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
    report(
      `  deep in ${host}`,
      `${ms(deepTimes[index])}, ${ratio.toFixed(2)} of typia's`,
      'at most 0.5',
      ratio <= 0.5,
    );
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
  report(
    '  500 files',
    `${ms(many)}, ${(many / few).toFixed(1)} times as long`,
    'at most 10',
    many / few <= 10,
  );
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

/** From a saved edit to the file's JavaScript, with a running checker, as in a watch mode. */
async function afterEdit() {
  const { transformSync } = await import(
    pathToFileURL(join(import.meta.dirname, '../../dist/plugins/src/swc.js'))
  );
  const folder = manyFiles(500);
  const filename = join(folder, 'src/call0.ts');
  const transform = (source) =>
    transformSync(source, { filename, jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } });
  for (let index = 1; index < 500; index++) {
    transformSync(callSite(index), { filename: join(folder, `src/call${index}.ts`) });
  }
  const edits = {
    'its type': (word) => ['src/type0.ts', smallType(word), callSite(0)],
    itself: (word) => ['src/call0.ts', `${callSite(0)}export const ${word} = 1;\n`],
  };
  for (const [what, edit] of Object.entries(edits)) {
    const times = Array.from({ length: EDITS }, (_, round) => {
      const [file, text, source = text] = edit(`edit${round}`);
      writeFileSync(join(folder, file), text);
      return timeOf(() => assert.ok(transform(source).code.includes(`edit${round}`)));
    });
    report(
      `One file of 500, after an edit of ${what}`,
      ms(median(times)),
      'at most 50 ms',
      median(times) <= 50,
    );
  }
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
const parts = { cold: coldBuild, scaling, plain: withoutMacro, edit: afterEdit };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name]();
