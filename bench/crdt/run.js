// npm run bench:crdt [-- --all]. It fails only on a wrong answer. `--all` gives Automerge every trace, which takes it many minutes.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { hasTraces } from '../../test/crdt/traces.js';
import { median } from '../median.js';
import { contenders } from './contenders.js';

const ROUNDS = 3;
const TRACES = ['seph-blog1', 'sveltecomponent', 'friendsforever'];

/** A contender that takes longer than this to write and read a trace does so once. */
const SLOW_MS = 3000;

const rounded = (number, digits = 0) => Number(number.toFixed(digits));

/** What a script of this folder prints, as JSON, in a new process. */
function resultOf(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', path, ...args]));
}

/** The contenders take turns, each in a new process. */
function measureTrace(trace, names) {
  const runs = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, results] of runs) {
      if (results[0]?.times.write + results[0]?.times.read > SLOW_MS) continue;
      results.push(resultOf('replay.js', name, trace));
    }
  }
  const summarise = (results) => {
    const timeOf = (job) => [`${job} ms`, rounded(median(results.map(({ times }) => times[job])))];
    return {
      runs: results.length,
      ...Object.fromEntries(Object.keys(results[0].times).map(timeOf)),
      ...results[0].sizes,
    };
  };
  return Object.fromEntries([...runs].map(([name, results]) => [name, summarise(results)]));
}

function reportTrace(trace) {
  const isLeftOut = (name) =>
    name === 'Automerge' && trace !== 'sveltecomponent' && !process.argv.includes('--all');
  const table = measureTrace(
    trace,
    Object.keys(contenders).filter((name) => !isLeftOut(name)),
  );
  console.log(`\n${trace}: one update for each transaction. Sizes are in bytes.`);
  console.table(table);
  const ratio = (column) => `${column} ${(table.deep[column] / table.Yjs[column]).toFixed(2)}x`;
  console.log(`deep over Yjs: ${Object.keys(table.deep).slice(1).map(ratio).join('; ')}`);
}

console.log(`Node ${process.version} on ${cpus()[0].model}. Times are medians of CPU time.`);
if (hasTraces) TRACES.forEach(reportTrace);
else console.log('skipped: the replays need ../shared/data/editing-traces');

console.log('\nOne edit, among 1,000 items and among 100,000');
for (const { name, small, large } of resultOf('scaling.js'))
  console.log(`${name}: ${rounded(small, 1)} and ${rounded(large, 1)} µs, ${rounded(large / small, 2)}x`);

const { undo, compaction } = resultOf('history.js');
console.log('\nUndoing 4,000 edits and 40,000');
for (const { name, small, large } of undo)
  console.log(`${name}: ${rounded(small)} and ${rounded(large)} ms, ${rounded(large / small, 1)}x`);
console.log('\nCompacting 200,000 edits of two numbers');
console.table(compaction);
