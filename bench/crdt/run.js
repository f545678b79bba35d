// npm run bench:crdt [-- contender ...]. Exits with 1 if a target is missed.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { hasTraces } from '../../test/crdt/traces.js';
import { median } from '../median.js';
import { contenders } from './contenders.js';
import { SLOW_MS } from './timing.js';

const ROUNDS = 5;

const ratioOf = ({ small, large }) => large / small;
const rounded = (number, digits = 0) => Number(number.toFixed(digits));

function report(target, ratio, isMet) {
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${target}: ${ratio.toFixed(2)}x`);
  if (!isMet) process.exitCode = 1;
}

/** What a script of this folder prints, as JSON, in a new process. */
function resultOf(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [path, ...args]));
}

/** The contenders take turns, each in a new process. */
function measureReplays(names) {
  const runs = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, results] of runs) {
      if (results[0]?.replayMs > SLOW_MS) continue;
      results.push(resultOf('replay.js', name));
    }
  }
  const summarise = (results) => ({
    runs: results.length,
    'replay ms': rounded(median(results.map(({ replayMs }) => replayMs))),
    'second replay ms': results[0].warmMs ? rounded(median(results.map(({ warmMs }) => warmMs))) : null,
    'load ms': rounded(median(results.map(({ loadMs }) => loadMs))),
    updates: results[0].updates,
    'bytes per update': rounded(results[0].updateBytes ?? 0),
    'snapshot gzipped': results[0].gzipped,
  });
  return Object.fromEntries([...runs].map(([name, results]) => [name, summarise(results)]));
}

/** The ratio varies from one process to the next, so each case gives its median process and the spread. */
function measureEdits() {
  const rounds = Array.from({ length: ROUNDS }, () => resultOf('scaling.js'));
  return rounds[0].map((_, index) => {
    const runs = rounds.map((round) => round[index]);
    return { ...median(runs, ratioOf), ratios: runs.map(ratioOf) };
  });
}

console.log(`Node ${process.version} on ${cpus()[0].model}. Times are medians of CPU time.\n`);

if (hasTraces) {
  const asked = process.argv.slice(2);
  const table = measureReplays(asked.length ? ['deep', 'Yjs', ...asked] : Object.keys(contenders));
  console.log('seph-blog1, one transaction and one update at a time');
  console.table(table);
  const speed = table.Yjs['replay ms'] / table.deep['replay ms'];
  const size = table.deep['snapshot gzipped'] / table.Yjs['snapshot gzipped'];
  report('replay at least 2x as fast as Yjs', speed, speed >= 2);
  report("snapshot at most 2x Yjs's", size, size <= 2);
} else console.log('skipped: the replay needs ../shared/data/editing-traces');

console.log('\nOne edit, among 1,000 items and among 100,000');
for (const { name, small, large, ratios } of measureEdits()) {
  const ratio = median(ratios);
  const times = `${rounded(small, 1)} and ${rounded(large, 1)} µs`;
  const spread = `${rounded(Math.min(...ratios), 2)}x to ${rounded(Math.max(...ratios), 2)}x`;
  report(`${name}, at most 3x (${times}; ${spread})`, ratio, ratio <= 3);
}
