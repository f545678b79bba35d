// npm run bench:patches: how the time to read and apply a patch grows from 10,000 operations to 100,000.
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { diff, fromJSONPatch, model } from 'deep';
import jsonPatch from 'fast-json-patch';
import { compileWithDeep, pathOf } from '../prepare.js';
import { samplesOf } from '../workloads/index.js';
import { randomSource, times } from '../workloads/support.js';

const SIZES = [10_000, 100_000];
const ROUNDS = 7;

const row = (id) => ({ id, name: 'name', price: 1, stock: 0, active: true });
const key = (id) => [{ at: 1, by: 'id', is: id }];

/** Each case gives the operation at `index`, of `size`, for a table that starts with `size` rows. */
const cases = {
  'replace fields': (index) => ({ op: 'replace', path: `/rows/${index}/stock`, value: 1 }),
  'insert at the front': (index, size) => ({ op: 'add', path: '/rows/0', value: row(size + index) }),
  'remove at random': (index, size, { below }) => ({ op: 'remove', path: `/rows/${below(size - index)}` }),
  'move at random': (_, size, { below }) => ({
    op: 'move',
    from: `/rows/${below(size)}`,
    path: `/rows/${below(size)}`,
  }),
  'find rows by their key': (index) => ({ op: 'replace', path: '/rows/0/stock', value: 1, keys: key(index) }),
};

function msOf(work) {
  globalThis.gc();
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Gives a function that times one run, on a fresh table and a fresh patch. */
function prepare(apply, operationAt, size) {
  const random = randomSource(1);
  const text = JSON.stringify({ ops: times(size, (index) => operationAt(index, size, random)) });
  const untouched = { rows: times(size, row) };
  return () => {
    const [table, patch] = [{ rows: times(size, row) }, JSON.parse(text)];
    const ms = msOf(() => apply(table, patch));
    assert(!model().equal(table, untouched));
    return ms;
  };
}

function prepareParsing(size) {
  const text = JSON.stringify(times(size, cases['replace fields']));
  return () => msOf(() => assert.equal(fromJSONPatch(text).ops.length, size));
}

/** The runs take turns, and the fastest of each counts. */
function fastestOf(runs) {
  const rounds = times(ROUNDS, () => runs.map((run) => run()));
  return runs.map((_, index) => Math.min(...rounds.map((round) => round[index])));
}

function report(name, runs) {
  const [small, large] = fastestOf(runs);
  const figures = `${small.toFixed(1)} ms to ${large.toFixed(0)} ms (${(large / small).toFixed(1)}x)`;
  console.log(`${name.padEnd(36)}${figures}`);
}

await compileWithDeep(['rows', 'user']);
const engines = { compiled: await import(pathToFileURL(pathOf('generated/Table.js'))), dynamic: model() };

console.log(`From 10,000 operations to 100,000, on Node ${process.version}.`);
report('fromJSONPatch', SIZES.map(prepareParsing));
for (const [name, operationAt] of Object.entries(cases)) {
  for (const [engine, { apply }] of Object.entries(engines))
    report(
      `${name}, ${engine}`,
      SIZES.map((size) => prepare(apply, operationAt, size)),
    );
}

// No path here comes twice, so deep's cache of parsed paths is no help.
const applyJsonPatch = (target, { ops }) => jsonPatch.applyPatch(target, ops);
const appliers = [engines.compiled.apply, engines.dynamic.apply, applyJsonPatch];
const [compiled, dynamic, peer] = fastestOf(
  appliers.map((apply) => prepare(apply, cases['replace fields'], SIZES[0])),
).map((ms) => `${ms.toFixed(1)} ms`);
console.log(
  `\n10,000 paths never seen before: compiled ${compiled}, dynamic ${dynamic}, fast-json-patch ${peer}`,
);

/** Gives a function that times small patches as a server meets them: each is parsed, and applied once. */
function prepareSmall(apply) {
  const [samples] = samplesOf('user');
  const texts = samples.map(({ before, after }) => JSON.stringify(diff(before, after)));
  function nsPerPatch() {
    const patches = times(1000, (index) => JSON.parse(texts[index % texts.length]));
    const start = performance.now();
    patches.forEach((patch, index) => apply(samples[index % samples.length].before, patch));
    return ((performance.now() - start) * 1e6) / patches.length;
  }
  return () => Math.min(...times(50, nsPerPatch));
}

const user = await import(pathToFileURL(pathOf('generated/User.js')));
const small = fastestOf([user.apply, engines.dynamic.apply, applyJsonPatch].map(prepareSmall)).map(
  Math.round,
);
console.log(
  `A small user's patch, applied once: compiled ${small[0]} ns, dynamic ${small[1]} ns, fast-json-patch ${small[2]} ns`,
);
