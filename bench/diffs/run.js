// npm run bench:diffs [sizes] [text] [growth]: the size of diffs on real data, the speed of the text diff, and how the
// time for rows, `compose` and `merge` grows. It fails only on a wrong answer.
import assert from 'node:assert/strict';
import { compose, diff, merge, model, patched } from '../../dist/runtime/src/index.js';
import * as jsondiffpatch from 'jsondiffpatch/with-text-diffs';
import { median } from '../median.js';
import { times } from '../workloads/support.js';
import { lockFilePairs, webhookPairs } from './pairs.js';
import { contenders, totalsOf } from './sizes.js';
import { textPairs } from './texts.js';

const ROUNDS = 5;
const ROUND_MS = 20;

const number = (value) =>
  value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

function printRow(label, ...cells) {
  const texts = cells.map((cell) => (typeof cell === 'number' ? number(cell) : cell));
  console.log(label.padEnd(40) + texts.map((text) => text.padStart(15)).join(''));
}

/** The median time of one call to each function, in milliseconds. They take turns. */
function race(...runs) {
  const rounds = times(ROUNDS, () =>
    runs.map((run) => {
      const start = performance.now();
      let calls = 0;
      for (; !calls || performance.now() - start < ROUND_MS; calls++) run();
      return (performance.now() - start) / calls;
    }),
  );
  return runs.map((_, index) => median(rounds.map((round) => round[index])));
}

function sizes() {
  for (const [name, pairs] of Object.entries({
    'Webhook payloads': webhookPairs(),
    'Lock files': lockFilePairs(),
  })) {
    console.log(
      `\n${name}: ${pairs.length ? `${pairs.length} pairs` : 'skipped, since there is no git history'}`,
    );
    for (const [group, members] of pairs.length ? Object.entries(contenders) : []) {
      printRow(`  ${group}`, 'operations', 'bytes');
      for (const [label, contender] of Object.entries(members))
        printRow(`    ${label}`, ...totalsOf(contender, pairs));
    }
  }
}

function text() {
  const deep = model({ text: ['/body'] });
  printRow(
    '\nText of 80 KB, and jsondiffpatch (peer)',
    'deep, ms',
    'peer, ms',
    'times as fast',
    'deep, bytes',
    'peer, bytes',
  );
  for (const [name, pair] of Object.entries(textPairs())) {
    const [a, b] = pair.map((body) => ({ body }));
    const patches = [deep.diff(a, b), jsondiffpatch.diff(a, b)];
    assert.deepEqual(patched(a, patches[0]), b);
    const [ours, theirs] = race(
      () => deep.diff(a, b),
      () => jsondiffpatch.diff(a, b),
    );
    printRow(
      `  ${name}`,
      ours,
      theirs,
      theirs / ours,
      ...patches.map((patch) => Buffer.byteLength(JSON.stringify(patch))),
    );
  }
}

const replacing = (path, old, value) => ({ ops: [{ op: 'replace', path, old, value }] });

/** Each gives, for a size, the value before, the work that makes a patch, and the value after. */
const GROWING = {
  'rows: one removed, the rest edited'(size) {
    const a = times(size, (id) => ({ id, name: `row ${id}`, n: 0 }));
    const b = a.slice(1).map((row) => ({ ...row, n: 1 }));
    return [a, () => diff(a, b), b];
  },
  'rows: all new'(size) {
    const [a, b] = ['old', 'new'].map((age) =>
      times(size, (id) => ({ name: `${age} ${id}`, x: age + id, y: id + age })),
    );
    return [a, () => diff(a, b), b];
  },
  'rows: reversed, with detectMoves'(size) {
    const a = times(size, (id) => ({ id, n: 0 }));
    const b = a.toReversed();
    return [a, () => diff(a, b, { detectMoves: true }), b];
  },
  'compose: steps of a drag'(size) {
    const patches = times(size, (step) => replacing('/x', step, step + 1));
    return [{ x: 0 }, () => compose(patches), { x: size }];
  },
  'compose: insertions at the front'(size) {
    const patches = times(size, (value) => ({ ops: [{ op: 'add', path: '/0', value }] }));
    return [[], () => compose(patches), times(size, (index) => size - 1 - index)];
  },
  'merge: patches on distinct keys'(size) {
    const recordOf = (value) => Object.fromEntries(times(size, (index) => [`k${index}`, value]));
    const base = recordOf(0);
    const patches = times(size, (index) => replacing(`/k${index}`, 0, 1));
    return [base, () => merge(patches, { base }).patch, recordOf(1)];
  },
  'merge: patches on one key'(size) {
    const patches = times(size, (index) => replacing('/n', 0, index + 1));
    return [{ n: 0 }, () => merge(patches, { base: { n: 0 } }).patch, { n: size }];
  },
};

function growth() {
  const counts = [100, 1000, 10_000];
  printRow('\nTime in ms, by size', ...counts, 'last ratio');
  for (const [name, prepare] of Object.entries(GROWING)) {
    const runs = counts.map((size) => {
      const [before, run, after] = prepare(size);
      assert.deepEqual(patched(before, run()), after);
      return run;
    });
    const ms = race(...runs);
    printRow(`  ${name}`, ...ms, ms[2] / ms[1]);
  }
}

const PARTS = { sizes, text, growth };
const chosen = process.argv.slice(2);
for (const name of chosen.length ? chosen : Object.keys(PARTS)) {
  assert(Object.hasOwn(PARTS, name), `there is no part "${name}", only ${Object.keys(PARTS).join(', ')}`);
  PARTS[name]();
}
