import { describe, expect, test } from 'vitest';
import { createApp, errorPlace, firstReport, typeChanges, withUnknown } from './support/app.js';
import { checkersOf } from './support/processes.js';
import { createProject, node24 } from './support/project.js';

describe.for([
  ['this Node', process.execPath],
  ['Node 24', node24],
])('deep/register on %s', ([, node]) => {
  const run = (file) => `"${node}" --import deep/register ${file}`;

  test.for(['module', 'commonjs', undefined])(
    'runs a package of type %s, with stack traces in the source',
    async (type, context) => {
      const app = createApp(context, { 'package.json': { type } });
      const { output } = await app.attempt(run('src/main.ts'));
      expect(output).toContain(firstReport);
      expect(output).toMatch(errorPlace);
      expect(output).not.toMatch(/warning/i);
    },
  );

  test('runs .mts, .cts, .tsx and JavaScript together, as tsconfig.json says', async (context) => {
    const project = createProject(context, {
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h', experimentalDecorators: true } },
      'main.mts': `#!/usr/bin/env node
import { same } from './legacy.cjs';
import { view } from './views';
import { path } from './path.js';
enum Size { Small = 1 }
const named = (_: object, name: string) => console.log('decorated', name);
class Box { @named open() {} constructor(public size: Size) {} }
console.log(same, view, path, new Box(Size.Small).size);`,
      'legacy.cts': `import { equal } from 'deep/macro';
import os = require('node:os');
export const same = equal<{ a: number }>({ a: 1, b: os.EOL } as any, { a: 1 }) && typeof __dirname;`,
      'views/index.tsx': `import { clone } from 'deep/macro';
const h = (tag: string, props: { id: string }) => tag + props.id;
export const view = <b id={clone<{ id: string }>({ id: '7' }).id} />;`,
      'path.js': `import { field } from 'deep/macro';\nexport const path = field((user) => user.name);`,
    });
    expect(await project.run(run('main.mts'))).toBe('decorated open\nstring b7 /name 1\n');
  });

  test('takes the dynamic option from DEEP_DYNAMIC', async (context) => {
    const app = createApp(context, withUnknown);
    const { code, output } = await app.attempt(run('src/main.ts'), { DEEP_DYNAMIC: 'error' });
    expect(code).toBe(1);
    expect(output).toMatch(/report\.ts:8:[^]*\/visits/);
  });

  test('shows every warning of a program that ends at once', async (context) => {
    const project = createProject(context, {
      'main.mts': `import { clone } from 'deep/macro';\n${'clone<unknown>(1);\n'.repeat(3)}`,
    });
    expect((await project.attempt(run('main.mts'))).output.match(/deep DYNAMIC/g)).toHaveLength(3);
  });

  test('lets a CommonJS script require TypeScript and the macro', async (context) => {
    const app = createApp(context, {
      'package.json': {},
      'main.js': `const { field } = require('deep/macro');
console.log(field((user) => user.id), require('./src/report.ts').report(), require.main === module);`,
    });
    expect(await app.run(run('main.js'))).toBe(`/id ${firstReport} true\n`);
  });

  test('refuses a syntax error, and says where it is', async (context) => {
    const project = createProject(context, { 'main.ts': `console.log('ran');\nlet count: = 3;\n` });
    const { code, output, stdout } = await project.attempt(run('main.ts'));
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(output).toContain('main.ts:2:12');
  });

  test('keeps no checker while a server runs, and starts one for a later import', async (context) => {
    const app = createApp(context, {
      'src/main.ts': `process.on('SIGUSR2', async () => console.log((await import('./report.js')).report()));
setInterval(() => {}, 1000);
console.log('listening');`,
    });
    const server = app.start(`exec ${run('src/main.ts')}`);
    await expect.poll(() => server.output).toContain('listening');
    await expect.poll(() => checkersOf(server), { timeout: 15_000 }).toEqual([]);
    process.kill(server.pid, 'SIGUSR2');
    await expect.poll(() => server.output).toContain(firstReport);
  });

  test('node --watch restarts when a type changes', async (context) => {
    const app = createApp(context, {});
    const watcher = app.start(run('--watch src/main.ts'));
    await expect.poll(() => watcher.output).toContain('Completed running');
    app.write(typeChanges[0].files);
    await expect.poll(() => watcher.output, { timeout: 15_000 }).toContain(typeChanges[0].report);
  });
});
