// The small program that every host builds. Its types lie behind `import type`, a re-export and a
// workspace package, and what it prints shows which version of each the routine was written for.
import { createProject } from './project.js';

export const tsconfig = {
  compilerOptions: {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    moduleResolution: 'bundler',
    types: [],
  },
  include: ['src'],
};

const userType = (tag = '') => `import type { Address } from '@shop/address';

export interface User {
  name: string;
  ${tag}
  visits: number;
  address: Address;
}
`;

const addressType = (tag = '') => `export interface Address {
  ${tag}
  city: string;
}
`;

export const files = {
  'package.json': { private: true, type: 'module' },
  'tsconfig.json': tsconfig,
  'packages/address/package.json': { name: '@shop/address', type: 'module', types: 'index.ts' },
  'packages/address/index.ts': addressType(),
  'src/types/user.ts': userType(),
  'src/types/index.ts': `export type { User } from './user.js';\n`,
  'src/report.ts': `import deep, { field } from 'deep/macro';
import type { User } from './types/index.js';

const before = { name: 'Ann', visits: 1, address: { city: 'Oslo' }, undeclared: 1 };
const after = { name: 'Bo', visits: 2, address: { city: 'Rome' }, undeclared: 2 };

export function report(): string {
  const patch = deep.diff<User>(before, after);
  const copy = deep.apply<User>(deep.clone<User>(before), patch);
  const paths = patch.ops.map((operation) => operation.path).sort();
  return \`changed \${paths.join(' ')}; \${field((user: User) => user.name)} is \${copy.name}\`;
}

export function whereAmI(): string | undefined {
  return new Error('here').stack;
}
`,
  'src/main.ts': `import { report, whereAmI } from './report';

console.log(report());
console.log(whereAmI());
`,
};

/** The place of `new Error` in the source. */
export const errorPlace = /src\/report\.ts:15:\d+/;

/** What the program prints at first. The dynamic engine would list `/undeclared` too. */
export const firstReport = 'changed /address/city /name /visits; /name is Bo';

/** Edits of types alone, to be made in order, and what the program prints after each. */
export const typeChanges = [
  {
    files: { 'src/types/user.ts': userType('/** @deep ignore */') },
    report: 'changed /address/city /name; /name is Bo',
  },
  {
    files: { 'packages/address/index.ts': addressType('/** @deep ignore */') },
    report: 'changed /name; /name is Bo',
  },
  {
    files: { 'src/types/index.ts': `export type { Guest as User } from './guest.js';\n` },
    report: 'changed /name /undeclared; /name is Bo',
  },
];
files['src/types/guest.ts'] = 'export interface Guest {\n  name: string;\n  undeclared: number;\n}\n';

/** Makes one property of `User` need the dynamic engine. */
export const withUnknown = { 'src/types/user.ts': userType().replace('visits: number', 'visits: unknown') };

/** Makes `User` fail to resolve. */
export const withBrokenType = {
  'src/types/user.ts': userType().replace('visits: number', 'visits: Missing'),
};

/** The program, with a host's files. */
export function createApp(context, hostFiles) {
  const project = createProject(context, { ...files, ...hostFiles });
  project.link('@shop/address', 'packages/address');
  return project;
}

/** A program of `count` modules that each compare one type, whose property is named nowhere else. */
export function manyModules(count) {
  const names = Array.from({ length: count }, (_, index) => `same${index}`);
  const moduleOf = (name) => `import { equal } from 'deep/macro';
import type { Row } from './row.js';
export const ${name} = (a: Row, b: Row) => equal<Row>(a, b);
`;
  return {
    'src/row.ts': 'export interface Row { id: number; telltale: string }\n',
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, moduleOf(name)])),
    'src/main.ts': `${names.map((name) => `import { ${name} } from './${name}';`).join('\n')}
const row = (id: number) => JSON.parse(\`{ "id": \${id} }\`);
console.log([${names}].filter((same) => same(row(1), row(1)) && !same(row(1), row(2))).length, 'agree');
`,
  };
}

/** How many copies of the `equal` of `manyModules` a bundle holds. webpack leaves the other routines to its minifier. */
export function countRoutines(bundle) {
  return bundle.match(/\.telltale\s*===/g)?.length ?? 0;
}
