// Changes of the app's type that are made in no file that declares any part of it.
import { firstReport } from './app.js';

const augmentation = (from) =>
  `export {};\ndeclare module '${from}' { interface User { undeclared: number } }\n`;
const namespace = (key) => `declare namespace Keys {\nexport type Other = ${key};\n}\n`;
const report = (paths) => `changed ${paths}; /name is Bo`;

/** The files that prepare the app for `farChanges`. It prints `firstReport` still. */
export const farFiles = {
  'src/types/index.ts': `export type { User } from './chosen';\n`,
  'src/types/chosen/index.ts': `export type { User } from '../user.js';\n`,
  'src/key.ts': `export type Key = 'visits';\n`,
  'src/registry.ts': `import type { Key } from './key';\ndeclare global { interface Registry { id: Key } }\n`,
  'src/keys.d.ts': namespace(`'name'`),
};

/** To be made in order. */
export const farChanges = [
  {
    name: 'a new file in a new folder augments the type',
    files: { 'src/more/extra.ts': augmentation('../types/user') },
    report: report('/address/city /name /undeclared /visits'),
  },
  { name: 'it no longer does', files: { 'src/more/extra.ts': 'export {};\n' }, report: firstReport },
  {
    name: 'a module that nothing imports gains an augmentation',
    files: { 'src/types/guest.ts': augmentation('./user') },
    report: report('/address/city /name /undeclared /visits'),
  },
  {
    name: 'a new file hides an index file',
    files: {
      'src/types/chosen.ts': `import type { User as All } from './user.js';
export type User = Pick<All, Registry['id'] | Keys.Other>;\n`,
    },
    report: report('/name /visits'),
  },
  {
    name: 'an alias behind a global registry changes',
    files: { 'src/key.ts': `export type Key = 'address';\n` },
    report: report('/address/city /name'),
  },
  {
    name: 'an alias in a namespace changes',
    files: { 'src/keys.d.ts': namespace(`'name' | 'undeclared'`) },
    report: report('/address/city /name /undeclared'),
  },
];
