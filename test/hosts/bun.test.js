import { describe, expect, test } from 'vitest';
import {
  countRoutines,
  createApp,
  errorPlace,
  files,
  firstReport,
  manyModules,
  withUnknown,
} from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { checkersOf } from './support/processes.js';
import { bun as newestBun, createProject, oldestBun } from './support/project.js';

const bunFiles = (options = '') => ({
  'bunfig.toml': 'preload = ["./preload.ts"]\n[test]\npreload = ["./preload.ts"]\n',
  'preload.ts': `import deep from 'deep/bun';\nBun.plugin(deep(${options}));`,
  'build.ts': `import deep from 'deep/bun';
await Bun.build({ entrypoints: ['src/main.ts'], outdir: 'dist', sourcemap: 'linked', plugins: [deep(${options})] });`,
});

describe.for([
  ['Bun', `"${newestBun}"`],
  ['the oldest Bun', `"${oldestBun}"`],
])('%s', ([name, bun]) => {
  test('runs a program and its tests, with stack traces in the source, and leaves no checker', async (context) => {
    const app = createApp(context, {
      ...bunFiles(),
      'src/report.test.ts': `import { expect, test } from 'bun:test';
import { report } from './report';
test('reports', () => expect(report()).toBe('${firstReport}'));`,
    });
    const job = await app.attempt(`${bun} src/main.ts`);
    expect(job.output).toContain(firstReport);
    expect(job.output).toMatch(errorPlace);
    await expect.poll(() => checkersOf(job)).toEqual([]);
    expect((await app.attempt(`${bun} test`)).output).toContain('1 pass');
  });

  test('builds a program that maps to its source, with one copy of the routines', async (context) => {
    const app = createApp(context, bunFiles());
    await app.run(`${bun} build.ts`);
    const output = await app.run('node --enable-source-maps dist/main.js');
    expect(output).toContain(firstReport);
    expect(output).toMatch(errorPlace);

    app.write(manyModules(20));
    await app.run(`${bun} build.ts`);
    expect(await app.run('node dist/main.js')).toBe('20 agree\n');
    expect(countRoutines(app.read('dist/main.js'))).toBe(1);
  });

  test.for(['src/main.ts', 'build.ts'])('%s fails at the line of the call', async (script, context) => {
    const app = createApp(context, { ...bunFiles(`{ dynamic: 'error' }`), ...withUnknown });
    const { code, output } = await app.attempt(`${bun} ${script}`);
    expect(code, output).not.toBe(0);
    expect(output).toMatch(/report\.ts:8:[^]*\/visits/);
  });

  test('keeps every line in its place', async (context) => {
    const project = createProject(context, {
      ...bunFiles(),
      'main.tsx': `import {
  clone,
  equal,
  field,
} from 'deep/macro'
const line = () => /main\\.tsx:(\\d+)/.exec(new Error().stack!.split('\\n').filter((at) => at.includes('main.tsx'))[1])![1]
const same = equal<{
  a: 'x\\ny'
}>() as Function
const copy = clone<{
  at: string
}>(
  { at: line() },
  { ignore: [
  ] },
)
const path = field(
  (row: any) => row[
    line()
  ].name
)
console.log(same({}, {}), copy.at, path, line())`,
    });
    expect(await project.run(`${bun} main.tsx`)).toBe('true 13 /19/name 22\n');
  });

  test.for(['--watch', '--hot'])('%s follows the types, and the code too', async (flag, context) => {
    const app = createApp(context, { ...bunFiles(), ...farFiles });
    const watcher = app.start(`${bun} ${flag} --no-clear-screen src/main.ts`);
    const lastReport = () => watcher.output.match(/^(changed|edited) .*/gm)?.at(-1);
    await expect.poll(lastReport).toBe(firstReport);
    for (const change of [farChanges[0], farChanges[1], farChanges[3]]) {
      app.write(change.files);
      await expect.poll(lastReport, { message: change.name }).toBe(change.report);
    }
    app.write({ 'src/report.ts': files['src/report.ts'].replace('`changed', '`edited') });
    await expect.poll(lastReport).toBe(farChanges[3].report.replace('changed', 'edited'));
    await expect.poll(() => checkersOf(watcher)).toHaveLength(1);
  });

  test('runs CommonJS, or before Bun 1.5 refuses it in a .ts file', async (context) => {
    const project = createProject(context, {
      ...bunFiles(),
      'main.ts': `console.log(require('./old.ts').one, require('./older.js').two);`,
      'old.ts': 'const one: number = 1;\nmodule.exports = { one };',
      'older.js': 'exports.two = 2;',
    });
    const { code, output } = await project.attempt(`${bun} main.ts`);
    if (name === 'Bun') expect(output).toBe('1 2\n');
    else expect({ code, output }).toEqual({ code: 1, output: expect.stringContaining('old.ts') });
  });
});
