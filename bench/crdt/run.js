// npm run bench:crdt [-- contender ...]. Exits with 1 if a target is missed.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { hasTraces } from '../../test/crdt/traces.js';
import { contenders } from './contenders.js';
import { measureScaling } from './scaling.js';
import { median, SLOW_MS } from './timing.js';

const ROUNDS = 5;

const rounded = (number, digits = 0) => Number(number.toFixed(digits));

function report(target, ratio, isMet) {
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${target}: ${ratio.toFixed(2)}x`);
  if (!isMet) process.exitCode = 1;
}

/** The contenders take turns, each in a new process. */
function measureReplays(names) {
  const script = fileURLToPath(new URL('replay.js', import.meta.url));
  const runs = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, results] of runs) {
      if (results[0]?.replayMs > SLOW_MS) continue;
      results.push(JSON.parse(execFileSync(process.execPath, [script, name])));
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
for (const { name, small, large } of measureScaling()) {
  const times = `${rounded(small, 1)} and ${rounded(large, 1)} µs`;
  report(`${name}, at most 3x (${times})`, large / small, large <= 3 * small);
}
