// The projects that the benchmark builds, written to ./scratch.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const scratch = join(import.meta.dirname, 'scratch');

const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', skipLibCheck: true, types: [] };

/** Writes a project in which `deep` is installed, and gives its folder. */
function writeProject(name, files) {
  const folder = join(scratch, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(join(import.meta.dirname, '../..'), join(folder, 'node_modules/deep'), 'junction');
  const all = {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions, include: ['src'] },
    ...files,
  };
  for (const [file, content] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

const esbuildScript = (bundle) => `import deep from 'deep/esbuild';
import { build } from 'esbuild';
const start = performance.now();
const plugins = process.argv.includes('--no-plugin') ? [] : [deep({ dynamic: 'allow' })];
await build({ entryPoints: ['src/main.ts'], bundle: ${bundle}, format: 'esm', outdir: 'dist', plugins });
console.log(performance.now() - start);`;

const cloneOfPullRequest = (library) => `import type { PullRequestEvent } from '@octokit/webhooks-types';
${library === 'deep' ? "import deep from 'deep/macro';" : "import typia from 'typia';"}
export const copy = (event: PullRequestEvent) => ${library === 'deep' ? 'deep' : 'typia.misc'}.clone<PullRequestEvent>(event);`;

/** One file that clones `PullRequestEvent` with deep, built by esbuild.js or babel.js. */
export function deepPullRequest() {
  return writeProject('deep', {
    'src/main.ts': cloneOfPullRequest('deep'),
    'esbuild.js': esbuildScript(false),
    'babel.js': `import { mkdirSync, writeFileSync } from 'node:fs';
import { transformFileSync } from '@babel/core';
const options = { configFile: false, presets: ['@babel/preset-typescript'], plugins: [['deep/babel', { dynamic: 'allow' }]] };
mkdirSync('dist', { recursive: true });
writeFileSync('dist/main.js', transformFileSync('src/main.ts', options).code);`,
  });
}

/** The same with typia. Like deep's build, it reports no type errors, which spares it that work. */
export function typiaPullRequest() {
  const settings = {
    noCheck: true,
    rootDir: 'src',
    outDir: 'dist',
    plugins: [{ transform: 'typia/lib/transform' }],
  };
  return writeProject('typia', {
    'src/main.ts': cloneOfPullRequest('typia'),
    'tsconfig.json': { compilerOptions: { ...compilerOptions, ...settings }, include: ['src'] },
  });
}

/** A small type, which `field` makes unlike every other. */
export const smallType = (field) => `export interface User {
  id: number;
  name: string;
  address: { city: string; zip: string };
  roles: string[];
  ${field}: number;
}
`;

/** The source of a file that diffs the type in `./type<index>.ts`. */
export const callSite = (index, from = 'deep/macro') => `import { diff } from '${from}';
import type { User } from './type${index}.js';
export const diff${index} = (a: User, b: User) => diff<User>(a, b);
`;

/** `count` files that each diff a type of their own, with `diff` imported from `from`. */
export function manyFiles(count, from = 'deep/macro') {
  const files = { 'esbuild.js': esbuildScript(true), 'src/main.ts': '' };
  for (let index = 0; index < count; index++) {
    files[`src/type${index}.ts`] = smallType(`field${index}`);
    files[`src/call${index}.ts`] = callSite(index, from);
    files['src/main.ts'] += `export * from './call${index}.js';\n`;
  }
  return writeProject(`${count}-${from.replace('/', '-')}`, files);
}
