import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createApp, files, firstReport } from './support/app.js';
import { checkout, hostsFolder } from './support/project.js';

const strictest = {
  strict: true,
  declaration: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
};

test.for([
  ['5.4', join(hostsFolder, 'node_modules/typescript-5.4/bin/tsc'), 'commonjs'],
  ['6', join(hostsFolder, 'node_modules/typescript-6/bin/tsc'), 'module'],
  ['7', join(checkout, 'node_modules/typescript/bin/tsc'), 'module'],
])('a module from deep gen passes plain tsc %s, typed, and runs', async ([, tsc, type], context) => {
  const app = createApp(context, {
    'package.json': { type },
    'packages/address/package.json': { name: '@shop/address', types: 'index.d.ts' },
    'packages/address/index.d.ts': files['packages/address/index.ts'],
    'tsconfig.json': {
      compilerOptions: {
        ...strictest,
        target: 'es2022',
        module: 'node16',
        types: [],
        rootDir: 'src',
        outDir: 'dist',
      },
      files: ['src/main.ts'],
    },
    'src/main.ts': `import { UserModel } from './types/index.deep.js';

const before = { name: 'Ann', visits: 1, address: { city: 'Oslo' }, undeclared: 1 };
const after = { name: 'Bo', visits: 2, address: { city: 'Rome' }, undeclared: 2 };
const patch = UserModel.diff(before, after);
const paths = patch.ops.map((operation) => operation.path).sort();
console.log(\`changed \${paths.join(' ')}; /name is \${UserModel.patched(before, patch).name}\`);
// @ts-expect-error
UserModel.clone({ name: 3 });
`,
  });
  await app.run('deep gen src/types/index.ts --type User');
  expect(await app.attempt(`node "${tsc}"`)).toMatchObject({ code: 0, output: '' });
  expect(await app.run('node dist/main.js')).toContain(firstReport);
});
