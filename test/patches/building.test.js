import * as deep from 'deep';
import { add, at, copy, edit, eq, field, gt, key, log, move, remove, set, valueAt } from 'deep';
import { describe, expect, it } from 'vitest';
import { engines, newAccount, outcome } from './engines.js';
import { errorOf } from './helpers.js';

const build = (...operations) =>
  edit()
    .with(...operations)
    .build();

describe('paths', () => {
  it('records what a selector reads', () => {
    expect(field((u) => u)).toBe('');
    expect(field((u) => u.a?.['b/c~'][2])).toBe('/a/b~1c~0/2');
    expect(field((u) => u.__proto__.constructor)).toBe('/__proto__/constructor');
  });

  it.each([(u) => u.a + 1, (u) => u.a.trim(), (u) => [u.a, u.b], (u) => u.a && u.b, () => 1, 'a'])(
    'refuses the selector %s',
    (select) => expect(errorOf(() => field(select)).code).toBe('INVALID_SELECTOR'),
  );

  it('extends a path by an index or a key', () => {
    expect([at('/a', 0), at('/a', '-'), key('/a', 'x/y'), key('/a', 7)]).toEqual([
      '/a/0',
      '/a/-',
      '/a/x~1y',
      '/a/7',
    ]);
  });

  it.each([-1, 1.5, NaN, '1/2'])('refuses the index %s', (index) => {
    expect(errorOf(() => at('/a', index)).code).toBe('INVALID_PATH');
  });
});

describe('edit', () => {
  it('builds plain data', () => {
    const patch = edit()
      .with(
        set('/a', 2, 1).if(gt('/n', valueAt('/m'))),
        add('/b', null).unless(eq('/s', 'X', { ignoreCase: true })),
      )
      .with(remove('/c'), move('/d', '/e'), copy('/e', '/f', 0), deep.test('/f', 1), log('one'))
      .log('two')
      .build();
    expect(patch).toStrictEqual({
      ops: [
        { op: 'replace', path: '/a', value: 2, old: 1, if: { op: 'gt', path: '/n', other: '/m' } },
        {
          op: 'add',
          path: '/b',
          value: null,
          unless: { op: 'eq', path: '/s', value: 'X', ignoreCase: true },
        },
        { op: 'remove', path: '/c' },
        { op: 'move', path: '/e', from: '/d' },
        { op: 'copy', path: '/f', from: '/e', old: 0 },
        { op: 'test', path: '/f', value: 1 },
        { op: 'log', path: '', value: 'one' },
        { op: 'log', path: '', value: 'two' },
      ],
    });
    expect(build(...patch.ops)).toStrictEqual(patch);
  });

  it('joins guards and ifs by AND, and unlesses by OR', () => {
    const [a, b, c] = [eq('/a', 1), eq('/b', 1), eq('/c', 1)];
    const patch = edit().guard(a).guard(b).with(remove('/x').if(a).if(b).unless(a).unless(c)).build();
    expect(patch.ops[0]).toMatchObject({ if: deep.and(a, b), unless: deep.or(a, c) });
    expect(deep.withGuard(patch, c).guard).toEqual(deep.and(a, b, c));
    expect(patch.guard).toEqual(deep.and(a, b));
  });

  it('leaves alone what was built before', () => {
    const operation = remove('/x');
    operation.if(eq('/a', 1));
    const builder = edit().with(operation);
    const first = builder.build();
    builder.log('later');
    expect(deep.asStrict(first).strict).toBe(true);
    expect(first).toStrictEqual({ ops: [{ op: 'remove', path: '/x' }] });
    expect([deep.isEmpty(first), deep.isEmpty(edit().build())]).toEqual([false, true]);
  });
});

describe.each(engines)('built patches on the %s engine', (_, { account, maps }) => {
  it('applies every kind of operation', () => {
    const patch = build(
      deep.test('/name', 'Ann'),
      set('/name', 'Bo'),
      add(at('/tags', '-'), 'd'),
      remove(at('/tags', 0)),
      copy('/name', '/nick'),
      move(key('/scores', 'x'), key('/scores', 'a/b')),
    );
    const expected = {
      ...newAccount(),
      name: 'Bo',
      nick: 'Bo',
      tags: ['b', 'c', 'd'],
      scores: { y: 2, 'a/b': 1 },
    };
    expect(outcome(account, patch)).toStrictEqual(expected);
    expect(outcome(account, JSON.parse(JSON.stringify(patch)))).toStrictEqual(expected);
  });

  it('reaches the entries of Maps and Sets, whatever their keys', () => {
    const create = () => ({
      byName: new Map([['1', 1]]),
      byId: new Map([[1, 'one']]),
      byPoint: new Map([[{ x: 1, y: 2 }, ['tree']]]),
      members: new Set(['a']),
    });
    const patch = build(
      set(key('/byName', '1'), 2),
      add(key('/byName', '2'), 3),
      set(key('/byId', 1), 'uno').if(eq(key('/byId', 1), 'one')),
      add(key('/byId', 2), 'dos'),
      add(at(key('/byPoint', { y: 2, x: 1 }), 0), 'rock').if(deep.exists(key('/byPoint', { x: 1, y: 2 }))),
      add(key('/byPoint', { x: 0, y: 0 }), []),
      move(key('/byPoint', { x: 0, y: 0 }), key('/byPoint', { x: 5, y: 5 })),
      remove(key('/members', 'a')),
      add(key('/members', 'b'), 'b'),
    );
    expect(patch.ops.every(({ path }) => typeof path === 'string')).toBe(true);
    expect(outcome(maps, deep.parsePatch(deep.stringifyPatch(patch)), {}, create)).toStrictEqual({
      byName: new Map([
        ['1', 2],
        ['2', 3],
      ]),
      byId: new Map([
        [1, 'uno'],
        [2, 'dos'],
      ]),
      byPoint: new Map([
        [{ x: 1, y: 2 }, ['rock', 'tree']],
        [{ x: 5, y: 5 }, []],
      ]),
      members: new Set(['b']),
    });
  });
});
