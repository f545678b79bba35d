// node bench/files/run.js: the CPU time and peak memory of `deep diff` and `deep apply`, on files with 1% of their rows changed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const bin = process.env.DEEP_BIN ?? join(import.meta.dirname, '../../dist/plugins/src/cli/main.js');
const folder = mkdtempSync(join(tmpdir(), 'deep-bench-'));
const REPORT = `data:text/javascript,import{writeSync}from'node:fs';process.on('exit',()=>writeSync(3,JSON.stringify(process.resourceUsage())))`;

const row = (id, isChanged) => ({
  id,
  name: `customer ${id}`,
  email: `user${id}@example.com`,
  score: (id % 1000) / 8 + (isChanged ? 1 : 0),
  tags: ['a', 'b'],
  address: { city: 'Oslo', zip: `z${id % 9000}` },
});

const json = (rows) => `${JSON.stringify(rows, null, 2)}\n`;
const yamlRow = ({ id, name, email, score, address }) =>
  `- id: ${id}\n  name: ${name}\n  email: ${email}\n  score: ${score}\n  tags: [a, b]\n  address:\n    city: Oslo\n    zip: ${address.zip}\n`;

/** Each is a name, the file's extension, the numbers of rows, and the text of some rows. */
const formats = [
  ['JSON', 'json', [9000, 90_000], json],
  [
    'JSON, 64-bit ids',
    'json',
    [9000, 90_000],
    (rows) => json(rows).replaceAll('"id": ', '"id": 12345678901234567'),
  ],
  [
    'JSON Lines',
    'jsonl',
    [15_000, 150_000],
    (rows) => rows.map((item) => `${JSON.stringify(item)}\n`).join(''),
  ],
  ['YAML', 'yaml', [1500, 15_000], (rows) => rows.map(yamlRow).join('')],
];

function measure(...args) {
  const options = { cwd: folder, stdio: ['ignore', 'pipe', 'inherit', 'pipe'], maxBuffer: Infinity };
  const { stdout, output } = spawnSync(process.execPath, ['--import', REPORT, ...args], options);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return {
    stdout,
    text: `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s, ${Math.round(maxRSS / 1024)} MB`,
  };
}

try {
  const table = [];
  for (const [name, extension, sizes, print] of formats.filter(([label]) =>
    label.match(process.argv[2] ?? ''),
  )) {
    for (const length of sizes) {
      const [a, b] = [`a.${extension}`, `b.${extension}`];
      const after = print(Array.from({ length }, (_, id) => row(id, id % 100 === 0)));
      writeFileSync(join(folder, a), print(Array.from({ length }, (_, id) => row(id, false))));
      writeFileSync(join(folder, b), after);
      const diffed = measure(bin, 'diff', a, b, '--json');
      writeFileSync(join(folder, 'patch.json'), diffed.stdout);
      const applied = measure(bin, 'apply', a, 'patch.json', '--write');
      assert(
        readFileSync(join(folder, a), 'utf8') === after,
        `${name}: the patched file is not the other one`,
      );
      table.push({
        format: name,
        MB: +(after.length / 1e6).toFixed(1),
        diff: diffed.text,
        apply: applied.text,
      });
    }
  }
  console.table(table);
} finally {
  rmSync(folder, { recursive: true });
}
