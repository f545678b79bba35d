const USES = {
  equal: 'export const equal = (a: User, b: User) => deep.equal<User>(a, b);',
  clone: 'export const clone = (user: User) => deep.clone<User>(user);',
  diff: 'export const diff = (a: User, b: User) => deep.diff<User>(a, b);',
  apply: 'export const apply = (user: User, patch: Patch<User>) => deep.apply<User>(user, patch);',
  field: 'export const city = deep.field((user: User) => user.address.city);',
};

/** A module that uses the macro on the small user. */
export const moduleUsing = (...uses) => `import type { Patch } from 'deep';
import deep from 'deep/macro';
import type { User } from './types.js';
${uses.map((use) => USES[use]).join('\n')}
`;

/**
 * Sizes are bytes, minified and gzipped; 1 KB is 1,000 bytes. `target` is the project's goal. The tests hold a
 * bundle to its target or, where that is missed, to a `ceiling` just above its size. Remove a ceiling once it can go.
 */
export const cases = [
  { name: 'equal', source: moduleUsing('equal'), compiled: true, target: 500, ceiling: 700 },
  { name: 'clone', source: moduleUsing('clone'), compiled: true, target: 500 },
  { name: 'diff', source: moduleUsing('diff'), compiled: true, target: 2000, ceiling: 3200 },
  {
    name: 'diff and apply',
    source: moduleUsing('diff', 'apply'),
    compiled: true,
    target: 5000,
    ceiling: 13_950,
  },
  { name: 'all of deep', source: "export * from 'deep';", target: 12_000, ceiling: 31_700 },
];
