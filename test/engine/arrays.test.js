import * as dynamic from 'deep';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { assertLaws } from './laws.js';

const compiled = compile(`
  import deep from 'deep/macro';
  interface Row { /** @deep key */ id: number; n: number }
  export const numbers = deep.model<number[]>();
  export const plain = deep.model<{ id: number; n: number }[]>();
  export const keyed = deep.model<Row[]>();
  export const slots = deep.model<Record<string, { text: string }>>();`);

const range = (length) => Array.from({ length }, (_, index) => index);
const rows = (ids) => ids.map((id) => ({ id, n: 0 }));
const check = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 100 });

function longestCommon(a, b) {
  let row = new Array(b.length + 1).fill(0);
  for (const item of a) {
    const next = [0];
    b.forEach((other, index) =>
      next.push(item === other ? row[index] + 1 : Math.max(next[index], row[index + 1])),
    );
    row = next;
  }
  return row[b.length];
}

describe.each([
  [
    'dynamic',
    { numbers: dynamic, plain: dynamic, keyed: dynamic.model({ keys: { '': 'id' } }), slots: dynamic },
  ],
  ['compiled', compiled],
])('the %s engine', (_name, { numbers, plain, keyed, slots }) => {
  test('one insertion at the front of 10,000 elements is one operation', () => {
    expect(plain.diff(rows(range(10_000)), rows([-1, ...range(10_000)])).ops).toEqual([
      { op: 'add', path: '/0', value: { id: -1, n: 0 } },
    ]);
  });

  test('an edited element gives operations on its fields', () => {
    const after = rows([9, 0, 1, 2]);
    after[2].n = 5;
    expect(plain.diff(rows([0, 1, 2]), after).ops.map(({ op, path }) => `${op} ${path}`)).toEqual([
      'add /0',
      'replace /2/n',
    ]);
  });

  test('edits among repeated elements stay in place', () => {
    const cells = fc.array(fc.record({ id: fc.nat(1), isEdited: fc.boolean() }), {
      maxLength: 40,
      size: 'max',
    });
    check(cells, (list) => {
      const before = rows(list.map(({ id }) => id));
      const after = list.map(({ id, isEdited }) => ({ id, n: Number(isEdited) }));
      expect(plain.diff(before, after).ops.map(({ op, path }) => `${op} ${path}`)).toEqual(
        list.flatMap(({ isEdited }, index) => (isEdited ? [`replace /${index}/n`] : [])),
      );
    });
  });

  test('alignment keeps a longest common subsequence', () => {
    const list = fc.array(fc.nat(4), { maxLength: 30, size: 'max' });
    check(list, list, (a, b) => {
      const gone = assertLaws(numbers, a, b).ops.filter(({ op }) => op !== 'add');
      expect(a.length - gone.length).toBe(longestCommon(a, b));
    });
  });

  test('two unrelated arrays of 100,000 elements get a right patch', () => {
    const [a, b] = [range(100_000), range(99_000).map((n) => -n - 1)];
    expect(numbers.equal(numbers.patched(a, numbers.diff(a, b)), b)).toBe(true);
  });

  test('scattered edits in a long array stay few', () => {
    const b = range(50_000).flatMap((n) => (n % 40 === 0 ? [] : n % 40 === 20 ? [n, -1] : [n]));
    const patch = numbers.diff(range(50_000), b);
    expect(patch.ops).toHaveLength(2500);
    expect(numbers.equal(numbers.apply(range(50_000), patch), b)).toBe(true);
  });

  test('a reordering gives the fewest moves', () => {
    check(fc.shuffledSubarray(range(12), { minLength: 12 }), (ids) => {
      const { ops } = assertLaws(keyed, rows(range(12)), rows(ids));
      expect(ops.map(({ op }) => op)).toEqual(new Array(12 - longestCommon(range(12), ids)).fill('move'));
    });
  });

  test('duplicate keys give a right patch', () => {
    const list = fc.array(fc.record({ id: fc.nat(3), n: fc.nat(2) }, { noNullPrototype: true }));
    check(list, list, (a, b) => void assertLaws(keyed, a, b));
  });

  test.each([20, 3000])('a keyed patch lands on %i elements that were reordered and added to', (length) => {
    const after = rows(range(length)).flatMap(({ id }) => (id % 3 ? [{ id, n: id }] : []));
    const target = rows([-1, ...range(length).reverse(), -2]);
    const patch = keyed.diff(rows(range(length)), after);
    const expected = [{ id: -1, n: 0 }, ...after.toReversed(), { id: -2, n: 0 }];
    expect(keyed.patched(target, patch)).toEqual(expected);
    expect(keyed.apply(target, patch)).toEqual(expected);
  });

  test('a keyed patch fails if its element is gone', () => {
    const patch = keyed.diff(rows([1, 2]), [
      { id: 1, n: 0 },
      { id: 2, n: 1 },
    ]);
    expect(() => keyed.apply(rows([1, 3]), patch)).toThrow(
      expect.objectContaining({ errors: [expect.objectContaining({ code: 'KEY_NOT_FOUND', path: '/1/n' })] }),
    );
  });

  test('many moves in a long array apply, and undo when the patch fails', () => {
    const [ids] = fc.sample(fc.shuffledSubarray(range(3000), { minLength: 2500 }), { seed: 1, numRuns: 1 });
    const [a, b] = [rows(range(3000)), rows([...ids, -1, -2])];
    const { ops } = assertLaws(keyed, a, b);
    expect(() => keyed.apply(a, { ops: [...ops, { op: 'test', path: '', value: [] }] })).toThrow(
      'the test failed',
    );
    expect(a).toEqual(rows(range(3000)));
    expect(keyed.apply(a, { ops: [...ops, { op: 'test', path: '', value: b }] })).toEqual(b);
  });

  test('detectMoves finds values moved or copied between properties', () => {
    const a = { draft: { text: 'one' }, kept: { text: 'two' } };
    const b = { final: { text: 'one' }, kept: { text: 'two' }, backup: { text: 'two' } };
    expect(slots.diff(a, b, { detectMoves: true }).ops).toEqual([
      { op: 'move', from: '/draft', path: '/final' },
      { op: 'copy', from: '/kept', path: '/backup' },
    ]);
  });
});
