import { add, asStrict, copy, diff, edit, eq, merge, move, patched, remove, reverse, set, test } from 'deep';
import { describe, expect, it } from 'vitest';
import { engines, newAccount } from './engines.js';
import { errorOf } from './helpers.js';

const build = (...operations) =>
  edit()
    .with(...operations)
    .build();
const keys = { '/items': 'id' };

/** Merges the diffs from `base` to each version, and applies the result strictly. */
function mergeVersions(base, versions, options = { base }) {
  const { patch, conflicts } = merge(
    versions.map((version) => diff(base, version, { keys })),
    options,
  );
  const value = patched(base, asStrict(patch));
  expect(patched(value, reverse(patch))).toEqual(base);
  return { value, conflicts, patch };
}

function mergeBuilt(base, patches, options = { base }) {
  const { patch, conflicts } = merge(patches, options);
  return { value: patched(base, patch), paths: conflicts.map(({ path }) => path), conflicts, patch };
}

describe('independent changes', () => {
  it('takes any number of patches', () => {
    expect(merge([])).toEqual({ patch: { ops: [] }, conflicts: [] });
    const base = { a: 0, b: { c: 0, d: 0 }, e: 0 };
    const versions = [
      { ...base, a: 1 },
      { ...base, b: { c: 1, d: 0 } },
      { a: 0, b: { c: 0, d: 1 }, f: 1 },
    ];
    expect(mergeVersions(base, versions, {})).toMatchObject({
      value: { a: 1, b: { c: 1, d: 1 }, f: 1 },
      conflicts: [],
    });
  });

  it.each([
    ['abcd', ['xabcd', 'abd', 'abcdy'], 'xabdy'],
    ['abcd', ['bcd', 'acd', 'abc'], 'c'],
    ['ab', ['axyb', 'azwb'], 'axyzwb'],
    ['ab', ['abxy', 'abxz'], 'abxyz'],
    ['ab', ['axyb', 'azxyb'], 'azxyb'],
    ['abc', ['ac', 'ac', 'aXbc'], 'aXc'],
    ['abc', ['xabc', 'abC'], 'xabC'],
    ['', ['xx', 'x'], 'xx'],
  ])('merges the array %s, edited to %j, into %s', (base, versions, expected) => {
    const { value, conflicts } = mergeVersions(
      [...base],
      versions.map((version) => [...version]),
    );
    expect([value.join(''), conflicts]).toEqual([expected, []]);
  });

  it('follows a keyed element that another patch moves, with no base', () => {
    const [a, b, c] = ['a', 'b', 'c'].map((id) => ({ id, n: 0 }));
    const versions = [
      [c, a, b],
      [a, b, { id: 'c', n: 1 }],
      [b, c],
    ].map((items) => ({ items }));
    const { value, conflicts } = mergeVersions({ items: [a, b, c] }, versions, {});
    expect([value.items, conflicts]).toEqual([[{ id: 'c', n: 1 }, b], []]);
  });

  it('counts identical changes once', () => {
    const patch = build(set('/a', 1), set('/a', 2), add('/list/-', 'x'), remove('/list/0'), move('/b', '/c'));
    const base = { a: 0, b: 0, list: ['p', 'q'] };
    for (const options of [{ base }, {}]) {
      const { value, paths } = mergeBuilt(base, [patch, structuredClone(patch), patch], options);
      expect([value, paths]).toEqual([{ a: 2, c: 0, list: ['q', 'x'] }, []]);
    }
  });

  it('merges Maps and Sets by entry', () => {
    const of = (entries, members) => ({ map: new Map(entries), set: new Set(members) });
    const base = of(
      [
        [1, 'a'],
        [2, 'b'],
      ],
      [1, 2],
    );
    const versions = [
      of([[2, 'b']], [2]),
      of(
        [
          [1, 'a'],
          [2, 'c'],
          [3, 'd'],
        ],
        [1, 2, 3],
      ),
    ];
    const { value, conflicts } = mergeVersions(base, versions, {});
    expect([value, conflicts]).toEqual([
      of(
        [
          [2, 'c'],
          [3, 'd'],
        ],
        [2, 3],
      ),
      [],
    ]);
  });

  it('lets tests, conditions and copies see the base', () => {
    const base = { version: 1, a: 0, b: 0, list: ['p', 'q'] };
    const first = build(test('/version', 1), set('/version', 2), add('/list/0', 'o'), set('/list/2', 'Q'));
    const second = build(test('/version', 1), set('/b', 1).if(eq('/list/1', 'q')), copy('/version', '/a'));
    const { value, paths } = mergeBuilt(base, [first, second]);
    expect([value, paths]).toEqual([{ version: 2, a: 1, b: 1, list: ['o', 'p', 'Q'] }, []]);
  });

  it('adjusts the indexes in conditions', () => {
    const base = { list: ['p', 'q'], n: 0 };
    const second = build(set('/n', 1), set('/n', 2).if(eq('/list/1', 'q')));
    expect(mergeBuilt(base, [build(remove('/list/0')), second]).value).toEqual({ list: ['q'], n: 2 });
  });

  it('keeps every guard, and strictness', () => {
    const guarded = (path) => edit().guard(eq(path, 0)).build();
    expect(merge([guarded('/a'), asStrict(guarded('/b'))]).patch).toEqual({
      ops: [],
      guard: { op: 'and', conditions: [eq('/a', 0), eq('/b', 0)] },
      strict: true,
    });
  });

  it.each(engines)(
    'merges the patches of the %s engine, and puts no ignored value in the result',
    (_, { account }) => {
      const base = newAccount();
      const [p, q] = base.items;
      const patches = [
        account.diff(base, { ...base, items: [q, p], tags: ['b', 'c'] }),
        account.diff(base, { ...base, items: [{ ...p, count: 7 }, q], tags: ['a', 'b', 'C'] }),
        build(copy('/profile', '/extra').if(eq('/age', 0))),
      ];
      const { patch } = merge(patches, { base });
      expect(JSON.stringify(patch)).not.toMatch(/SECRET|4242/);
      expect(base).toEqual(newAccount());
      expect(account.patched(base, asStrict(patch))).toMatchObject({
        items: [q, { ...p, count: 7 }],
        tags: ['b', 'C'],
      });
    },
  );
});

describe('conflicts', () => {
  const base = { n: 0, user: { name: 'a', age: 1 }, list: [{ v: 0 }, { v: 1 }, { v: 2 }] };

  it('reports both sides, and lets the later patch win', () => {
    const patches = [build(set('/n', 1), set('/user/age', 2)), build(set('/n', 2))];
    const { value, conflicts } = mergeBuilt(base, patches);
    expect(value).toMatchObject({ n: 2, user: { age: 2 } });
    expect(conflicts).toEqual([
      {
        path: '/n',
        earlier: { patches: [0], ops: [patches[0].ops[0]] },
        later: { patches: [1], ops: patches[1].ops },
        needsBase: false,
      },
    ]);
  });

  it.each([
    ['/user', [remove('/user')], [set('/user/name', 'b'), set('/user/age', 2)]],
    ['/user', [set('/user', { name: 'z' })], [remove('/user/age')]],
    ['', [set('', {})], [set('/n', 1)]],
    ['/list/1', [remove('/list/1')], [set('/list/1/v', 9)]],
    ['/list/1', [remove('/list/1')], [move('/list/1', '/list/0')]],
    ['/list/1', [move('/list/1', '/list/2')], [move('/list/1', '/list/0')]],
    ['/list', [set('/list', [])], [add('/list/1', 0)]],
    ['/user', [move('/user', '/owner'), set('/owner/age', 5)], [set('/user/name', 'b')]],
    ['/n', [move('/n', '/t'), move('/user', '/n'), move('/t', '/user')], [set('/n', 1)]],
    ['/x', [add('/x', 1)], [copy('/n', '/x')]],
  ])('at %j, keeps one side whole, in either order (%#)', (path, one, other) => {
    for (const patches of [
      [build(...one), build(...other)],
      [build(...other), build(...one)],
    ]) {
      expect(mergeBuilt(base, patches)).toMatchObject({ paths: [path] });
      expect(mergeBuilt(base, patches).value).toEqual(patched(base, patches[1]));
      expect(mergeBuilt(base, patches, { base, resolve: () => 'earlier' }).value).toEqual(
        patched(base, patches[0]),
      );
    }
  });

  it('keeps a change whose only rival lost', () => {
    const patches = [build(set('/user/age', 2)), build(remove('/user')), build(set('/user/name', 'b'))];
    expect(mergeBuilt(base, patches).value.user).toEqual({ name: 'b', age: 2 });
  });

  it('writes the value that resolve gives', () => {
    const resolve = ({ earlier, later }) => ({ value: earlier.ops[0].value + later.ops[0].value });
    const versions = [1, 2, 4].map((n) => ({ ...base, n }));
    expect(mergeVersions(base, versions, { resolve }).value.n).toBe(7);

    const patches = [
      build(add('/list/0', 'x'), remove('/list/2')),
      build(set('/list/1/v', 9), remove('/list/2')),
    ];
    const { value } = mergeBuilt(base, patches, { base, resolve: () => ({ value: 'both' }) });
    expect(value.list).toEqual(['x', { v: 0 }, 'both']);
  });

  it.each([true, 'ours', { value: 1 }])('refuses the resolution %j where it means nothing', (choice) => {
    const patches = [build(move('/list/1', '/list/2')), build(move('/list/1', '/list/0'))];
    expect(errorOf(() => merge(patches, { base, resolve: () => choice })).code).toBe('INVALID_RESOLUTION');
  });

  it('never inserts one key twice', () => {
    const a = { id: 'a' };
    const versions = (n) => [{ items: [{ id: 'b', n: 1 }, a] }, { items: [a, { id: 'b', n }] }];
    expect(mergeVersions({ items: [a] }, versions(1), {})).toMatchObject({
      value: versions(1)[0],
      conflicts: [],
    });
    expect(mergeVersions({ items: [a] }, versions(2), {})).toMatchObject({
      value: versions(2)[1],
      conflicts: [{ path: '/items/-' }],
    });
  });

  it('lets no skipped operation win', () => {
    const { value, paths } = mergeBuilt(base, [
      build(set('/n', 1)),
      build(set('/n', 2).if(eq('/user/age', 9))),
    ]);
    expect([value.n, paths]).toEqual([1, []]);
  });

  it('names a patch that does not fit the base', () => {
    const { message } = errorOf(() => merge([build(), build(set('/n', 1), remove('/none'))], { base }));
    expect(message).toContain('patch 1, operation 1');
  });
});

describe('without the base', () => {
  it('does not guess whether a number is an index or a key', () => {
    const patches = [build(remove('/a/0')), build(set('/a/1', 'Y'))];
    expect(merge(patches).conflicts).toMatchObject([{ path: '/a', needsBase: true }]);
    expect(mergeBuilt({ a: ['x', 'y', 'z'] }, patches).value).toEqual({ a: ['Y', 'z'] });
    expect(mergeBuilt({ a: { 0: 'x', 1: 'y' } }, patches).value).toEqual({ a: { 1: 'Y' } });
  });

  it('needs none where both readings agree', () => {
    const base = { a: ['x', 'y', 'z'] };
    expect(mergeBuilt(base, [build(remove('/a/2')), build(set('/a/1', 'Y'))], {})).toMatchObject({
      value: { a: ['x', 'Y'] },
      paths: [],
    });
  });

  it('knows an array by an append to it', () => {
    const patches = [
      build(add('/a/-', 'p')),
      build(remove('/a/0'), add('/a/-', 'q')),
      build(set('/a/1', 'Y')),
    ];
    const earlyRemoval = mergeBuilt({ a: ['x', 'y'] }, patches, {});
    expect([earlyRemoval.value.a, earlyRemoval.paths]).toEqual([['Y', 'p', 'q'], []]);
  });

  it('does not guess the index of an appended element', () => {
    const patches = [build(add('/a/-', 'p')), build(add('/a/-', 'q'), set('/a/1', 'Q'))];
    expect(merge(patches).conflicts).toMatchObject([{ path: '/a', needsBase: true }]);
    expect(mergeBuilt({ a: ['x'] }, patches).value.a).toEqual(['x', 'p', 'Q']);
  });

  it('spends nothing on a huge index', () => {
    const keyed = (op, index, is) => ({
      ops: [{ op, path: `/a/${index}`, keys: [{ at: 1, by: 'id', is }] }],
    });
    expect(merge([keyed('remove', 0, 'x'), keyed('remove', 4e9, 'y')]).patch.ops[1].path).toBe(
      '/a/3999999999',
    );
  });
});

it('says so when the patches come without a list', () => {
  expect(errorOf(() => merge({ ops: [] }, { ops: [] })).message).toContain('merge([a, b])');
});
