import * as dynamic from 'deep';
import { asStrict, merge, reverse } from 'deep';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assertLaws } from '../engine/laws.js';
import { compile } from '../support/compile.js';
import { check, outline, randomHistory, range } from './support.js';

const compiled = compile(`
  import deep from 'deep/macro';
  interface Row { id?: number | string; name?: string; x?: number; y?: number; n: number; done?: boolean; ref?: { code: string } }
  interface Fixed { /** @deep readonly */ id: number; n: number; at?: { /** @deep readonly */ zone: number } }
  interface Secret { name: string; n: number; /** @deep ignore */ secret?: string }
  export const plain = deep.model<Row[]>();
  export const fixed = deep.model<Fixed[]>();
  export const secret = deep.model<Secret[]>();
  export const board = deep.model<{ todo: Row[]; done: Row[]; tags: string[] }>();`);

const ruled = {
  plain: dynamic,
  board: dynamic,
  fixed: dynamic.model({ readonly: ['/*/id', '/*/at/zone'] }),
  secret: dynamic.model({ ignore: ['/*/secret'] }),
};

describe.each([
  ['dynamic', ruled],
  ['compiled', compiled],
])('the %s engine', (_name, { plain, fixed, secret, board }) => {
  test.each([
    ['an id', (id) => ({ id, n: id })],
    ['a name', (id) => ({ name: `row ${id}`, done: false, n: 0 })],
    ['a nested code', (id) => ({ ref: { code: `c${id}` }, n: id })],
    ['no one field', (id) => ({ x: id % 10, y: Math.floor(id / 10), n: 0 })],
  ])('a removal and an edit of every other row is one operation each, for rows known by %s', (_, rowOf) => {
    const before = range(100).map(rowOf);
    const after = before.slice(1).map((row) => ({ ...row, n: row.n + 1 }));
    expect(outline(assertLaws(plain, before, after))).toEqual([
      'remove /0',
      ...range(99).map((index) => `replace /${index}/n`),
    ]);
  });

  test('a window that scrolls over 20,000 edited rows keeps them paired', () => {
    const rows = (from, n) => range(20_000).map((index) => ({ name: `row ${from + index}`, n }));
    expect(plain.diff(rows(0, 0), rows(500, 1)).ops).toHaveLength(500 + 19_500 + 500);
  });

  test('columns that all rows have alike do not hide a shift', () => {
    const rows = (from, n) =>
      range(10).map((index) => ({ x: 1, y: 2, ref: { code: 'c' }, name: `row ${from + index}`, n }));
    expect(assertLaws(plain, rows(0, 0), rows(1, 1)).ops).toHaveLength(1 + 9 + 1);
  });

  test('one unchanged row that moved does not unpair the edited ones', () => {
    const before = range(50).map((id) => ({ id, n: 0 }));
    const after = [...before.slice(1).map((row) => ({ ...row, n: 1 })), before[0]];
    expect(assertLaws(plain, before, after).ops).toHaveLength(51);
  });

  test('a merge keeps an edit on its row', () => {
    const base = [{ id: 'milk', done: false, n: 1 }];
    const eggs = { id: 'eggs', done: false, n: 6 };
    const tick = plain.diff(base, [{ ...base[0], done: true }]);
    const merged = merge([plain.diff(base, [eggs, { ...base[0], n: 2 }]), tick], { base });
    expect(plain.patched(base, merged.patch)).toEqual([eggs, { id: 'milk', done: true, n: 2 }]);
    expect(merge([plain.diff(base, [eggs]), tick], { base }).conflicts).toHaveLength(1);
  });

  test('rows whose readonly fields differ are never paired', () => {
    const row = fc.record(
      { id: fc.nat(3), n: fc.nat(2), at: fc.record({ zone: fc.nat(1) }, { noNullPrototype: true }) },
      { noNullPrototype: true },
    );
    check(fc.array(row), fc.array(row), (a, b) => void assertLaws(fixed, a, b));
  });

  test('an ignored field stays with its row, and has no say in the pairing', () => {
    const before = ['ann', 'bo', 'cy'].map((name) => ({ name, n: 0, secret: `of ${name}` }));
    const after = [
      { name: 'bo', n: 1, secret: 'of ann' },
      { name: 'cy', n: 1, secret: 'of bo' },
    ];
    expect(secret.patched(before, secret.diff(before, after)).map((row) => row.secret)).toEqual([
      'of bo',
      'of cy',
    ]);
  });

  test('with detectMoves, an element that only moved is one move', () => {
    const rows = range(12).map((id) => ({ id, n: 0 }));
    check(fc.nat(11), fc.nat(11), (from, to) => {
      const after = rows.toSpliced(from, 1).toSpliced(to, 0, rows[from]);
      const patch = plain.diff(rows, after, { detectMoves: true });
      expect(patch.ops.map(({ op }) => op)).toEqual(from === to ? [] : ['move']);
      expect(plain.patched(rows, patch)).toEqual(after);
    });
  });

  test('detectMoves finds swaps, and elements that went to another array', () => {
    const [first, second] = range(2).map((id) => ({ id, name: `card ${id}`, n: 0 }));
    const before = { todo: [first, second], done: [], tags: [...'abcde'] };
    const after = { todo: [{ ...second, n: 1 }], done: [first], tags: [...'ebcda'] };
    const patch = board.diff(before, after, { detectMoves: true });
    expect(patch.ops.map(({ op }) => op)).toEqual(['replace', 'move', 'move', 'move']);
    expect(board.patched(before, asStrict(patch))).toEqual(after);
    expect(board.patched(after, reverse(patch))).toEqual(before);
  });
});

test('wide rows are told apart by their last columns', () => {
  const columns = Object.fromEntries(range(100).map((column) => [`c${column}`, 0]));
  const rows = (ids, n) => ids.map((id) => ({ ...columns, name: `row ${id}`, n }));
  expect(dynamic.diff(rows(range(100), 0), rows(range(100).slice(1), 1)).ops).toHaveLength(100);
});

test.each([{}, { keys: { '/**': 'id' } }])('diffs with moves hold to the laws under %j', (rules) => {
  const model = dynamic.model(rules);
  const moving = { ...model, diff: (a, b) => model.diff(a, b, { detectMoves: true }) };
  check(fc.nat(), (seed) => {
    const history = randomHistory(seed, 4);
    assertLaws(model, history[0], history.at(-1));
    assertLaws(moving, history[0], history.at(-1));
  });
});
