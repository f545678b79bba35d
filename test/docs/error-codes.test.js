import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pages } from './pages.js';

/** The codes of system errors, such as EPIPE, the names of environment variables, and the `yaml` package's constants. */
const NOT_OURS =
  /^(E[A-Z]+|SIG[A-Z]+|ERR_\w+|\w+_COLOR|DEEP_\w+|PLAIN|BLOCK\w*|QUOTE_\w+|RESOURCE_EXHAUSTION)$/;

const source = readdirSync('packages', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => readFileSync(`packages/${file}`, 'utf8'))
  .join('');
const thrown = new Set(source.match(/(?<=')[A-Z][A-Z_]{4,}(?=')/g).filter((code) => !NOT_OURS.test(code)));
const documented = new Set(pages.get('docs/errors.md').match(/(?<=`)[A-Z][A-Z_]{4,}(?=`)/g));

test('docs/errors.md has every code in the source', () => {
  expect([...thrown].filter((code) => !documented.has(code))).toEqual([]);
});

test('docs/errors.md has no other code', () => {
  expect([...documented].filter((code) => !thrown.has(code))).toEqual([]);
});
