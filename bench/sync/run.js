// npm run bench:sync. Fails only if clients end up with different documents.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { contenders } from './contenders.js';

/** How many clients there are, and how many share each document. */
const SHAPES = [
  [100, 10],
  [1000, 10],
  [100, 100],
  [1000, 1000],
];

const rounded = (number, digits = 0) => Number(number.toFixed(digits));

function measure(name, shape) {
  const script = fileURLToPath(new URL('load.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [script, name, ...shape.map(String)], { timeout: 120_000 }),
  );
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}.`);
console.log('deep flushes every edit to disk before it delivers it. Hocuspocus stores nothing.');

for (const shape of SHAPES) {
  const table = {};
  for (const name of Object.keys(contenders)) {
    const { perSecond, p99, cpuMicros, clientMicros, peakBytes } = measure(name, shape);
    table[name] = {
      'deliveries/s': rounded(perSecond),
      'p99 delay ms': rounded(p99, 1),
      'server CPU µs/delivery': rounded(cpuMicros, 2),
      'client CPU µs/delivery': rounded(clientMicros, 2),
      'server peak MB': rounded(peakBytes / 2 ** 20),
    };
  }
  const ratios = Object.entries(table.deep).map(([column, own]) => [
    column,
    rounded(own / table.Hocuspocus[column], 2),
  ]);
  console.log(`\n${shape[0]} clients, ${shape[1]} to a document`);
  console.table({ ...table, 'deep / Hocuspocus': Object.fromEntries(ratios) });
}
