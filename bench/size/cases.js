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

/** A module with all five routines for a type that a package declares. */
const moduleModelling = (type, references = '') => `${references}
import deep from 'deep/macro';
export const model = deep.model<${type}>();
`;

/**
 * Sizes are bytes, minified and gzipped; 1 KB is 1,000 bytes. `target` is the project's goal. The tests hold a
 * bundle to its target or, where that is missed or there is none, to a `ceiling` just above its size.
 */
export const cases = [
  { name: 'field', source: moduleUsing('field'), target: 80 },
  { name: 'equal', source: moduleUsing('equal'), compiled: true, target: 900 },
  { name: 'clone', source: moduleUsing('clone'), compiled: true, target: 700 },
  { name: 'diff', source: moduleUsing('diff'), compiled: true, target: 4000 },
  {
    name: 'diff and apply',
    source: moduleUsing('diff', 'apply'),
    compiled: true,
    target: 9000,
    ceiling: 17_600,
  },
  { name: 'all of deep', source: "export * from 'deep';", dynamic: true, ceiling: 62_000 },
  {
    name: "model of React's CSSProperties",
    source: moduleModelling("import('react').CSSProperties"),
    target: 35_000,
  },
  {
    name: "model of Stripe's Subscription",
    source: moduleModelling("import('stripe').Stripe.Subscription"),
    target: 60_000,
  },
  {
    name: 'model of a FHIR Bundle',
    source: moduleModelling('fhir.Bundle', '/// <reference types="fhir" />'),
    ceiling: 70_000,
  },
  {
    name: "model of GitHub's WebhookEvent",
    source: moduleModelling("import('@octokit/webhooks-types').WebhookEvent"),
    ceiling: 60_000,
  },
  { name: "model of Babel's File", source: moduleModelling("import('@babel/types').File"), ceiling: 60_000 },
];
