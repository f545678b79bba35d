// A `ts` block is a whole program, and a comment after a `console.log(...)` in it is what that prints.
// Mark any other TypeScript as `ts fragment`.
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { project } from '../support/compile.js';
import { CODE_BLOCK, pages } from './pages.js';

const samples = [...pages].flatMap(([page, text]) =>
  [...text.matchAll(CODE_BLOCK)]
    .filter(([, language]) => language === 'ts')
    .map(({ 2: code, index }) => ({ name: `${page}-${text.slice(0, index).split('\n').length}`, code })),
);

const { root, path, write, transform } = project({
  'tsconfig.json': {
    compilerOptions: { strict: true, module: 'nodenext', types: ['node'], noEmit: true, skipLibCheck: true },
  },
  ...Object.fromEntries(samples.map(({ name, code }) => [`${name}.ts`, code])),
});

function node(...args) {
  return promisify(execFile)(process.execPath, args, {
    cwd: root,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
}

/** Matches output that has each of `lines` in turn, however Node has spaced and wrapped them. */
function patternOf(lines) {
  const escaped = (line) =>
    [...line.replace(/\s/g, '')].map((each) => each.replace(/[$()*+.?[\\\]^{|}]/, '\\$&'));
  return new RegExp(lines.map((line) => `^\\s*${escaped(line).join('\\s*')}$`).join('[^]+'), 'm');
}

/** The comments at the end of a `console.log` line, or on the lines just below it. */
function promisedOutput(code) {
  return [...code.matchAll(/\bconsole\.log\(.*?\);((?:(?: |\n *)\/\/ .*)+)/g)].flatMap(([, comments]) =>
    comments
      .trim()
      .split('\n')
      .map((comment) => comment.trim().slice('// '.length)),
  );
}

test('the samples pass the type checker', async () => {
  expect(samples).not.toEqual([]);
  const { stdout, code } = await node(resolve('node_modules/typescript/bin/tsc')).catch((failure) => failure);
  expect({ stdout, code }).toEqual({ stdout: '' });
});

test.each(samples)('$name builds without warnings, runs, and prints what it says', async ({ name, code }) => {
  const built = transform(`${name}.ts`);
  expect(built.warnings).toEqual([]);
  write(`${name}.js`, built.code);
  const { stdout } = await node(path(`${name}.js`));
  expect(stdout).toMatch(patternOf(promisedOutput(code)));
});
