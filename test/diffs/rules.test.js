import * as dynamic from 'deep';
import { compose, merge, patched, reverse } from 'deep';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assertLaws } from '../engine/laws.js';
import { compile } from '../support/compile.js';
import { check, outline, range } from './support.js';

const RULES = {
  anyDepth: { ignore: ['/**/seen'], readonly: ['/**/meta/id'], keys: { '/**/children': 'name' } },
  bags: { unordered: ['/**'] },
  keyedBag: { unordered: [''], keys: { '': 'id' } },
  nested: { keys: { '': ['tenant', '/ref/id'] } },
};

const compiled = compile(`
  import deep from 'deep/macro';
  interface Node { name: string; seen?: number; meta?: { id: number; seen?: number }; children: Node[] }
  interface Ref { tenant: string; ref: { id: number }; n: number }
  interface Pair { /** @deep key */ tenant: string; /** @deep key */ id: number; n: number }
  export const anyDepth = deep.model<Node>(${JSON.stringify(RULES.anyDepth)});
  export const bags = deep.model<{ tags: number[] }[]>(${JSON.stringify(RULES.bags)});
  export const keyedBag = deep.model<{ id: number; n: number }[]>(${JSON.stringify(RULES.keyedBag)});
  export const nested = deep.model<Ref[]>(${JSON.stringify(RULES.nested)});
  export const pairs = deep.model<Pair[]>();
  export const tagged = deep.model<{ /** @deep unordered */ tags: string[]; list: string[] }>();
  export const dashes = deep.model<{ record: Record<string, number>; map: Map<string, number>; set: Set<string>; fixed: { '-'?: number } }>();`);

const ruled = {
  ...Object.fromEntries(Object.entries(RULES).map(([name, rules]) => [name, dynamic.model(rules)])),
  pairs: dynamic.model({ keys: { '': ['tenant', 'id'] } }),
  tagged: dynamic.model({ unordered: ['/tags'] }),
  dashes: dynamic,
};

const record = (fields) => fc.record(fields, { noNullPrototype: true });

describe.each([
  ['dynamic', ruled],
  ['compiled', compiled],
])('the %s engine', (_name, { anyDepth, bags, keyedBag, nested, pairs, tagged, dashes }) => {
  test('** stands for any number of segments, or none', () => {
    const tree = (depth, seen, id = 1) => ({
      name: 'n',
      seen,
      meta: { id: depth ? 1 : id, seen },
      children: depth ? [tree(depth - 1, seen, id)] : [],
    });
    expect(anyDepth.equal(tree(40, 1), tree(40, 2))).toBe(true);
    expect(JSON.stringify(anyDepth.clone(tree(3, 1)))).not.toContain('seen');
    const patch = anyDepth.diff(tree(2, 1), tree(2, 2, 9));
    expect(patch.ops).toMatchObject([
      { path: '/children/0/children/0/meta/id', keys: [{ by: 'name' }, { by: 'name' }] },
    ]);
    expect(() => anyDepth.patched(tree(2, 1), patch)).toThrow('readonly');
  });

  test('an unordered array is a multiset', () => {
    const value = (tags, list = 'ab') => ({ tags: [...tags], list: [...list] });
    expect(tagged.equal(value('aab'), value('aba'))).toBe(true);
    expect(tagged.equal(value('aab'), value('abb'))).toBe(false);
    expect(tagged.equal(value('ab'), value('ab', 'ba'))).toBe(false);
    expect(outline(tagged.diff(value('aabc'), value('cdba')))).toEqual(['remove /tags/1', 'add /tags/1']);
  });

  test('a diff of multisets fits them in any order, however they nest', () => {
    const bag = fc.array(record({ tags: fc.array(fc.nat(2), { maxLength: 3 }) }), { maxLength: 6 });
    const text = (rows) =>
      rows
        .map(({ tags }) => `[${tags.toSorted()}]`)
        .sort()
        .join();
    check(bag, bag, (a, b) => {
      expect(bags.equal(a, b)).toBe(text(a) === text(b));
      const turned = a.map(({ tags }) => ({ tags: tags.toReversed() })).reverse();
      expect(text(bags.patched(turned, assertLaws(bags, a, b)))).toBe(text(b));
    });
  });

  test('50,000 shuffled members are compared without a search for each', () => {
    const rows = range(50_000).map((n) => ({ tags: [n, n + 1] }));
    expect(bags.diff(rows, rows.toReversed()).ops).toEqual([]);
  });

  test('equal changes to a multiset count once in a merge', () => {
    const [base, ...edited] = ['abc', 'xca', 'acyx'].map((tags) => ({ tags: [...tags], list: [] }));
    const { patch, conflicts } = merge(edited.map((value) => tagged.diff(base, value)));
    expect(conflicts).toEqual([]);
    expect(tagged.patched(base, patch).tags.sort()).toEqual([...'acxy']);
  });

  test('an unordered array with keys has edits and no moves', () => {
    const rows = fc.array(record({ id: fc.nat(5), n: fc.nat(1) }), { maxLength: 5 });
    check(rows, rows, (a, b) => assertLaws(keyedBag, a, b).ops.every(({ op }) => op !== 'move'));
    const [one, two] = range(2).map((id) => ({ id, n: 0 }));
    expect(outline(keyedBag.diff([one, two], [{ ...two, n: 1 }, one]))).toEqual(['replace /1/n']);
  });

  test.each([
    ['several properties', pairs, (tenant, id, n) => ({ tenant, id, n })],
    ['a nested property', nested, (tenant, id, n) => ({ tenant, ref: { id }, n })],
  ])('a key of %s finds its row', (_, model, row) => {
    const before = [row('a', 1, 0), row('b', 1, 0), row('a', 2, 0)];
    const patch = assertLaws(model, before, before.with(1, row('b', 1, 5)));
    expect(patch.ops).toMatchObject([{ path: '/1/n', keys: [{ is: '["b",1]' }] }]);
    expect(model.patched([before[1], before[0]], patch)).toEqual([row('b', 1, 5), before[0]]);
    const rows = fc.array(
      fc.tuple(fc.constantFrom('a', 'a,1', '1'), fc.nat(2), fc.nat(1)).map((parts) => row(...parts)),
    );
    check(rows, rows, (a, b) => void assertLaws(model, a, b));
  });

  test('a key named - is no append', () => {
    const empty = { record: {}, map: new Map(), set: new Set(), fixed: {} };
    const holding = (n) => ({
      record: { '-': n },
      map: new Map([['-', n]]),
      set: new Set('-'),
      fixed: { '-': n },
    });
    assertLaws(dashes, empty, holding(1));
    expect(patched(holding(1), reverse(reverse(assertLaws(dashes, holding(1), empty))))).toEqual(empty);
    expect(compose([dashes.diff(empty, holding(1)), dashes.diff(holding(1), empty)]).ops).toEqual([]);
    const { conflicts } = merge([1, 2].map((n) => dashes.diff(empty, holding(n))));
    expect(conflicts.map(({ path }) => path).sort()).toEqual(['/fixed/-', '/map/-', '/record/-']);
  });
});

test('merge tells edits below a key named - from appends', () => {
  const base = { '-': { list: 1, other: 1 } };
  const patches = [{ '-': { list: 2, other: 1 } }, { '-': { list: 1, other: 2 } }].map((value) =>
    dynamic.diff(base, value),
  );
  expect(patched(base, merge(patches).patch)).toEqual({ '-': { list: 2, other: 2 } });
  expect(merge([patches[0], dynamic.diff(base, {})]).conflicts).toMatchObject([{ path: '/-' }]);
});

test('a bad key is refused', () => {
  for (const key of [[], [1], ['/a~'], 7])
    expect(() => dynamic.diff([], [], { keys: { '': key } })).toThrow('"keys" must be');
});
