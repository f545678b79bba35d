import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { createApp, errorPlace, firstReport, withUnknown } from './support/app.js';
import { farChanges, farFiles } from './support/far-changes.js';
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
    await expect.poll(() => checkersOf(server)).toEqual([]);
    process.kill(server.pid, 'SIGUSR2');
    await expect.poll(() => server.output).toContain(firstReport);
  });

  test('node --watch restarts when a type changes, wherever that is, and not otherwise', async (context) => {
    const app = createApp(context, farFiles);
    const watcher = app.start(run('--watch src/main.ts'));
    const runs = () => watcher.output.match(/^changed .*/gm) ?? [];
    await expect.poll(() => watcher.output).toContain('Completed running');
    for (const change of [farChanges[0], farChanges[1], farChanges[3]]) {
      app.write({ 'src/unrelated.ts': `export type Other = '${change.name}';\n`, ...change.files });
      await expect.poll(() => runs().at(-1), { message: change.name }).toBe(change.report);
    }
    expect(runs()).toHaveLength(4);

    const sentinel = `sentinel.js ${app.path('..')}`;
    const processes = () =>
      execFileSync('ps', ['-A', '-ww', '-o', 'args='], { encoding: 'utf8' }).split('\n');
    const count = () => processes().filter((line) => line.includes(sentinel) && line.startsWith(node)).length;
    expect(count()).toBe(1);
    await app.stop();
    await expect.poll(count).toBe(0);
  });

  const commonjs = {
    compilerOptions: { module: 'commonjs', esModuleInterop: true, resolveJsonModule: true },
  };

  test.for([
    ['no tsconfig.json', {}],
    ['module: commonjs', { 'tsconfig.json': commonjs }],
  ])('takes top-level await in a package with no type and %s', async ([, config], context) => {
    const project = createProject(context, {
      'package.json': {},
      ...config,
      'alone.ts': `const one: number = await Promise.resolve(1);\nif (one) { console.log(await one); }`,
      'main.ts': `import name from './name';\nimport { port } from './server';\nconsole.log(name, port);`,
      'name.ts': `export default 'shop';`,
      'server.ts': `import { clone } from 'deep/macro';\nexport const port = clone<number>(await Promise.resolve(80));`,
    });
    expect(await project.run(run('alone.ts'))).toBe('1\n');
    expect(await project.run(run('main.ts'))).toBe('shop 80\n');
  });

  test("follows tsconfig's module, and takes no text in a string for syntax", async (context) => {
    const project = createProject(context, {
      'package.json': {},
      'tsconfig.json': commonjs,
      'main.ts': `import { basename } from 'node:path';
import { equal } from 'deep/macro';
import settings, { port } from './settings.json';
import name, { Name } from './names';
const same: Name | boolean = equal<{ port: number }>(settings, { port });
console.log(basename(__filename), typeof __dirname, require.main === module, name, same);`,
      'settings.json': { port: 80 },
      'names/index.ts': `export { default, Name } from './name';`,
      'names/name.ts': `export type Name = string;\nexport default 'shop';`,
      'bare/tsconfig.json': {},
      'bare/main.ts':
        'const text: string = `\nexport const a = import.meta;\nawait b`;\nconsole.log(typeof __dirname);',
    });
    expect(await project.run(run('main.ts'))).toBe('main.ts string true shop true\n');
    expect(await project.run(run('bare/main.ts'))).toBe('string\n');
  });

  test('imports JSON into an ES module, with or without the attribute', async (context) => {
    const project = createProject(context, {
      'main.mts': `import a from './a.json';\nimport b from './b.json' with { type: 'json' };\nconsole.log(a.n + b.n);`,
      'a.json': { n: 1 },
      'b.json': { n: 2 },
    });
    expect(await project.run(run('main.mts'))).toBe('3\n');
  });

  test.for(['module', 'commonjs'])(
    'follows the maps of a package of type %s to the sources',
    async (type, context) => {
      const project = createProject(context, {
        'package.json': {
          name: 'shop',
          type,
          imports: {
            '#*': './out/*',
            '#src/*': './src/*',
            '#db': { node: './out/db/node.js', default: './none.js' },
            '#engine': 'deep',
          },
          exports: { './self': './out/self.js' },
        },
        'tsconfig.json': { compilerOptions: { module: 'nodenext', outDir: 'out' }, include: ['src'] },
        'out/built.js': `throw new Error('an old build ran');`,
        ...Object.fromEntries(
          ['built', 'unbuilt', 'direct', 'db/node', 'self'].map((name) => [
            `src/${name}.ts`,
            `console.log('${name}' as string);\nexport {};`,
          ]),
        ),
        'src/main.ts': ['#built.js', '#unbuilt.js', '#src/direct.js', '#db', 'shop/self', '#engine']
          .map((name) => `import '${name}';`)
          .join('\n'),
      });
      expect(await project.run(run('src/main.ts'))).toBe('built\nunbuilt\ndirect\ndb/node\nself\n');
    },
  );

  test.for([true, false])(
    'emits the decorator metadata that tsc does under strict: %s',
    async (strict, context) => {
      const project = createProject(context, {
        'package.json': {},
        'tsconfig.json': {
          compilerOptions: {
            strict,
            module: 'commonjs',
            types: [],
            outDir: 'out',
            experimentalDecorators: true,
            emitDecoratorMetadata: true,
          },
        },
        'kinds.ts': `export enum Colour { Red = 'red' }\nexport type Id = number;\nexport interface Shape {}\nexport class Owner {}`,
        'entity.ts': `import { Colour, Id, Owner, Shape } from './kinds';
const column = (..._: unknown[]) => {};
export class Entity {
  @column name!: string | null;
  @column colour!: Colour;
  @column id?: Id;
  @column shape!: Shape;
  @column owner!: Owner | undefined;
  where() { return new Error().stack; }
}`,
        'setup.ts': `(Reflect as any).metadata = (_: string, type: any) => (_: object, name: string) => console.log(name, type.name);`,
        'plain.ts': `import './setup';\nimport './entity';`,
      });
      const expected = await project.run('tsc && node out/plain.js');
      expect(expected).toContain(`name ${strict ? 'Object' : 'String'}\ncolour String\nid Number`);
      expect(await project.run(run('plain.ts'))).toBe(expected);

      project.write({
        'entity.ts': `import { clone } from 'deep/macro'; export const copy = clone<Entity>;${project.read('entity.ts')}`,
        'main.ts': `import './setup';\nimport { Entity } from './entity';\nconsole.log(new Entity().where());`,
      });
      const output = await project.run(run('main.ts'));
      expect(output).toContain(expected);
      expect(output).toContain('entity.ts:9:20');
    },
  );
});
