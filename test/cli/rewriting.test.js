// Random files and patches. The judges are fast-json-patch for the data, and jsonc-parser and yaml for the text.
// REWRITE_RUNS=20000 makes it a soak test.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fastJsonPatch from 'fast-json-patch';
import { parse as parseJSONC } from 'jsonc-parser';
import { afterAll, expect, test, vi } from 'vitest';
import { parse as parseYAML, parseAllDocuments } from 'yaml';
// A process for each case would take minutes.
import { run } from '../../dist/plugins/src/cli/apply.js';
import { createRandom } from './random-files.js';

const runs = Number(process.env.REWRITE_RUNS ?? 300);
const folder = mkdtempSync(join(tmpdir(), 'deep-rewriting-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function applied(name, text, ops) {
  const [file, patch] = [name, 'patch.json'].map((base) => join(folder, base));
  writeFileSync(file, text);
  writeFileSync(patch, JSON.stringify(ops));
  let printed;
  const write = vi.spyOn(process.stdout, 'write').mockImplementation((chunk) => (printed = chunk));
  try {
    expect(await run([file, patch])).toBe(0);
  } finally {
    write.mockRestore();
  }
  return printed;
}

const expectedOf = (value, ops) =>
  fastJsonPatch.applyPatch(JSON.parse(JSON.stringify(value)), structuredClone(ops), true).newDocument;

function readJSONC(text) {
  const errors = [];
  const value = parseJSONC(text, errors, { allowTrailingComma: true });
  expect(errors).toEqual([]);
  return value;
}

const formats = {
  'a.json': { make: 'jsonc', read: readJSONC },
  'a.jsonl': {
    make: 'lines',
    read: (text) => text.split(/\r?\n/).flatMap((line) => (line.trim() ? [JSON.parse(line)] : [])),
  },
  'a.yaml': { make: 'yaml', read: (text) => parseYAML(text, { merge: true, maxAliasCount: -1 }) },
  'b.yaml': {
    make: 'stream',
    read: (text) => parseAllDocuments(text, { merge: true }).map((part) => part.toJS({ maxAliasCount: -1 })),
  },
};

async function forEachCase(check) {
  for (let seed = Number(process.env.REWRITE_SEED ?? 0), done = 0; done < runs; seed++, done++) {
    const shown = [];
    try {
      await check(createRandom(seed), (...texts) => shown.push(...texts));
    } catch (error) {
      error.message += `\nseed ${seed}\n${shown.join('\n======\n')}`;
      throw error;
    }
  }
}

const timeout = 30_000 + runs * 100;

test.for(Object.entries(formats))(
  '%s reads back as the patched value',
  { timeout },
  ([name, { make, read }]) =>
    forEachCase(async (random, show) => {
      const text = random[make]();
      // A blank line that comes to follow `|+` would change that string, so the command may refuse.
      if (runs > 300 && text.includes('|+')) return;
      const before = read(text);
      const ops = random.patch(before, make === 'lines' || make === 'stream');
      show(text, JSON.stringify(ops));
      const written = await applied(name, text, ops);
      show(written);
      expect(read(written)).toEqual(expectedOf(before, ops));
      if (text.includes('\r\n')) expect(written.slice(0, -1)).not.toMatch(/(?<!\r)\n/);
      // Only a removal or a value that is written over can take a comment with it.
      if (ops.every(({ op, path }) => op === 'add' && /\/(new\d+|-)$/.test(path)) && !/[&*]\w/.test(text))
        expect(written.match(/c\d+/g)).toEqual(text.match(/c\d+/g));
    }),
);

test.for(Object.entries(formats))(
  '%s changes in one span for one number',
  { timeout },
  ([name, { make, read }]) =>
    forEachCase(async (random, show) => {
      const text = random[make]();
      const paths = random.pathsOf(read(text)).filter(([, value]) => value === 4711);
      if (paths.length !== 1 || text.split('4711').length !== 2 || /[&*]\w/.test(text)) return;
      show(text);
      const written = await applied(name, text, [{ op: 'replace', path: paths[0][0], value: 42 }]);
      expect(written).toBe(text.replace('4711', '42').replace(/(?<!\n)$/, '\n'));
    }),
);

test.for([undefined, 2, 4, '\t'])(
  'what JSON.stringify indents by %j stays in its layout',
  { timeout },
  (indent) =>
    forEachCase(async (random, show) => {
      const before = { list: [random.value(), 1], more: random.value() };
      const ops = random.patch(before, true);
      const text = JSON.stringify(before, null, indent);
      show(text, JSON.stringify(ops));
      const written = await applied('a.json', text, ops);
      expect(JSON.parse(written)).toEqual(expectedOf(before, ops));
      expect(written).toBe(`${JSON.stringify(JSON.parse(written), null, indent)}\n`);
    }),
);
