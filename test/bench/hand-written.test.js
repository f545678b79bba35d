// The hand-written routines are the compiled ones' yardstick, so they must not win by doing less.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as hand from '../../bench/speed/hand-written.js';
import { samplesOf } from '../../bench/workloads/index.js';
import { compile } from '../support/compile.js';

const { users } = compile(
  `import deep from 'deep/macro';
   import type { User } from './types.js';
   export const users = deep.model<User>();`,
  { files: { 'types.ts': readFileSync(new URL('../../bench/workloads/types.ts', import.meta.url), 'utf8') } },
);

const lying = (value) => fc.oneof({ arbitrary: value, weight: 6 }, fc.constantFrom(null, undefined, 7));
const number = fc.constantFrom(0, -0, 1, NaN);
const word = fc.constantFrom('a', 'b');
const user = fc.record({
  id: lying(number),
  name: lying(word),
  address: lying(fc.record({ street: word, city: lying(word), zip: number })),
  tags: lying(fc.array(word, { maxLength: 4 })),
  scores: lying(fc.dictionary(fc.constantFrom('go', 'a/b', '~', 'constructor'), lying(number))),
  undeclared: word,
});
/** Two users that differ in few enough places to be equal at times. */
const pairs = fc
  .tuple(user, user, fc.subarray(['id', 'name', 'address', 'tags', 'scores', 'undeclared']))
  .map(([a, b, fields]) => [
    a,
    { ...structuredClone(a), ...Object.fromEntries(fields.map((key) => [key, b[key]])) },
  ]);

test('equal, clone and diff agree with the compiled routines, on data that lies too', () => {
  const property = fc.property(pairs, ([a, b]) => {
    expect(hand.equal(a, b)).toBe(users.equal(a, b));
    expect(hand.clone(a)).toEqual(users.clone(a));
    const patch = hand.diff(a, b);
    expect(patch.ops.length === 0).toBe(users.equal(a, b));
    expect(users.equal(users.patched(a, patch, { validate: false }), b)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("they give the compiled routines' patches on the benchmark's inputs", () => {
  for (const { before, after } of samplesOf('user'))
    expect(hand.diff(before, after)).toEqual(users.diff(before, after));
});

test('they keep prototypes, and take no inherited property for data', () => {
  const [{ before }] = samplesOf('user', 1, 1);
  const heir = { ...before, address: Object.create(before.address) };
  const inheritsScore = { ...before, scores: Object.assign(Object.create({ go: 1 }), { chess: 1 }) };
  for (const { equal, clone, apply } of [hand, users]) {
    expect(equal({ ...before, scores: { go: 1 } }, inheritsScore)).toBe(false);
    expect(Object.getPrototypeOf(clone(heir).address)).toBe(before.address);
    expect(() => apply(heir, { ops: [{ op: 'replace', path: '/address/zip', value: 1 }] })).toThrow('/zip');
  }
});

test.each([
  ['/id', 'text'],
  ['/unknown', 1],
  ['/tags/9', 'text'],
  ['/tags/length', 0],
  ['/scores/toString', 1],
])('apply and patched refuse %s = %s, and change nothing', (path, value) => {
  const [{ before, twin }] = samplesOf('user', 1, 1);
  const ops = [
    { op: 'replace', path: '/address/zip', value: 1 },
    { op: 'replace', path, value },
  ];
  for (const routine of [hand.apply, hand.patched, users.apply, users.patched]) {
    expect(() => routine(before, { ops })).toThrow(path);
    expect(before).toEqual(twin());
  }
});
