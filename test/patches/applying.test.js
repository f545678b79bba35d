import { add, asStrict, copy, edit, eq, log, move, remove, set, test } from 'deep';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { compiled, engines, newAccount, outcome, refusal } from './engines.js';
import { patchOf } from './helpers.js';

const build = (...operations) =>
  edit()
    .with(...operations)
    .build();
afterEach(() => vi.restoreAllMocks());

/** One operation of each kind, on each kind of container of an `Account`. */
const everything = [
  set('/name', 'Bo'),
  add('/nick', 'B'),
  remove('/scores/x'),
  add('/scores/x', 7),
  move('/scores/y', '/scores/z'),
  add('/tags/0', 'z'),
  remove('/tags/2'),
  move('/tags/0', '/tags/2'),
  copy('/name', '/tags/-'),
  move('/items/0', '/items/1'),
  set('/profile', { city: 'Rome', verified: true }),
  set('/created', new Date(0)),
];

describe.each(engines)('applying on the %s engine', (_, { account, maps, json }) => {
  describe('all or nothing', () => {
    it('changes the target in place, and returns the root', () => {
      const target = newAccount();
      const { tags } = target;
      expect(account.apply(target, build(...everything))).toBe(target);
      expect(target.tags).toBe(tags);
      expect(tags).toEqual(['a', 'c', 'z', 'Bo']);
      expect(json.apply(1, build(set('', 2)))).toBe(2);
    });

    it('lets patched share what did not change', () => {
      const value = newAccount();
      const result = account.patched(value, build(set('/items/1/count', 5)));
      expect(result.items[0]).toBe(value.items[0]);
      expect(result.profile).toBe(value.profile);
    });

    it('reports every failure, with its place', () => {
      const { code, errors, message } = refusal(
        account,
        build(remove('/nick'), set('/age', 31), test('/name', 'Bo'), set('/id', 2)),
      );
      expect(code).toBe('APPLY_FAILED');
      expect(errors.map(({ index, path }) => [index, path])).toEqual([
        [0, '/nick'],
        [2, '/name'],
        [3, '/id'],
      ]);
      expect(new Set(errors.map((error) => error.code)).size).toBe(3);
      expect(message).toContain('/nick');
    });

    it('restores the same objects, in the same order', () => {
      const target = newAccount();
      const before = { ...target, first: target.items[0] };
      const patch = build(...everything, test('/age', 0));
      refusal(account, patch);
      expect(() => account.apply(target, patch)).toThrow();
      for (const [name, value] of Object.entries({ ...target, first: target.items[0] }))
        expect(value).toBe(before[name]);
    });

    it('restores the order of Maps and Sets', () => {
      const target = {
        byName: new Map([
          ['a', 1],
          ['b', 2],
        ]),
        byId: new Map(),
        byPoint: new Map(),
        members: new Set('xy'),
      };
      const patch = build(remove('/byName/a'), add('/byName/c', 3), remove('/members/x'), remove('/byId/1'));
      expect(() => maps.apply(target, patch)).toThrow();
      expect([[...target.byName], [...target.members]]).toEqual([
        [
          ['a', 1],
          ['b', 2],
        ],
        ['x', 'y'],
      ]);
    });

    it('puts back a value whose move has no destination', () => {
      refusal(account, build(move('/tags/0', '/tags/9')));
      refusal(account, build(move('/scores/x', '/spare/city')));
      refusal(json, build(move('/a', '/a/b')), {}, () => ({ a: {} }));
    });

    it('fails whole on a frozen part, which patched copes with', () => {
      const target = newAccount();
      Object.freeze(target.scores);
      const patch = build(set('/name', 'Bo'), set('/scores/x', 5));
      expect(() => account.apply(target, patch)).toThrow();
      expect(target).toEqual(newAccount());
      expect(account.patched(target, patch).scores.x).toBe(5);
    });

    it('shares nothing with the patch, or between a copy and its source', () => {
      const patch = build(
        set('/tags', ['x']),
        add('/tags/-', 'y'),
        copy('/tags', '/extra'),
        add('/extra/-', 'z'),
      );
      expect(outcome(account, patch)).toMatchObject({ tags: ['x', 'y'], extra: ['x', 'y', 'z'] });
      expect(patch.ops[0].value).toEqual(['x']);
    });
  });

  describe('strict patches', () => {
    it.each([
      [set('/name', 'Bo', 'Ann'), set('/name', 'Bo', 'Cy')],
      [set('/manager', 'Bo', null), set('/name', 'Bo', null)],
      [set('/tags', [], ['a', 'b', 'c']), set('/tags', [], ['a'])],
      [set('/created', new Date(0), newAccount().created), set('/created', new Date(0), new Date(1))],
      [remove('/tags/1', 'b'), remove('/tags/1', 'a')],
      [add('/scores/x', 5, 1), add('/scores/x', 5, 2)],
      [add('/scores/z', 5), add('/scores/x', 5)],
      [add('/tags/0', 'z'), add('/scores/z', 5, 1)],
      [move('/scores/x', '/scores/y', 2), move('/scores/x', '/scores/y', 1)],
      [copy('/scores/x', '/scores/y', 2), copy('/scores/x', '/scores/y')],
    ])('checks old (%#)', (fresh, stale) => {
      outcome(account, asStrict(build(fresh)));
      outcome(account, build(stale));
      refusal(account, asStrict(build(stale)));
    });

    it('refuses a diff the second time', () => {
      const patch = asStrict(account.diff(newAccount(), { ...newAccount(), age: 31, name: 'Bo' }));
      const updated = () => account.apply(newAccount(), patch);
      expect(refusal(account, patch, {}, updated).errors).toHaveLength(2);
    });

    it('accepts an old value that lacks the ignored fields', () => {
      const after = { ...newAccount(), items: [newAccount().items[1]] };
      expect(outcome(account, asStrict(account.diff(newAccount(), after)))).toEqual(after);
    });
  });

  describe('resolve', () => {
    it('sees each write, with the current and the proposed value', () => {
      const seen = [];
      const patch = build(
        set('/age', 31),
        set('/age', 32),
        set('/age', 33).if(eq('/age', 0)),
        add('/nick', 'N'),
        remove('/tags/0'),
        copy('/name', '/nick'),
        move('/scores/x', '/scores/y'),
      );
      account.apply(newAccount(), patch, {
        resolve: ({ operation, current, proposed }) => void seen.push([operation.op, current, proposed]),
      });
      expect(seen).toEqual([
        ['replace', 30, 31],
        ['replace', 31, 32],
        ['add', undefined, 'N'],
        ['remove', 'a', undefined],
        ['copy', 'N', 'Ann'],
        ['move', 2, 1],
      ]);
    });

    it('accepts, changes or skips', () => {
      const choices = {
        '/name': true,
        '/age': { value: 99 },
        '/role': false,
        '/scores/z': false,
        '/tags/2': false,
      };
      const patch = build(
        set('/name', 'Bo'),
        set('/age', 31),
        set('/role', 'admin'),
        move('/scores/x', '/scores/z'),
        move('/tags/0', '/tags/2'),
      );
      const result = outcome(account, patch, { resolve: ({ operation }) => choices[operation.path] });
      expect(JSON.stringify(result)).toBe(JSON.stringify({ ...newAccount(), name: 'Bo', age: 99 }));
    });

    it('cannot reach the target through the values that it sees', () => {
      const resolve = ({ current }) => current.push('x') < 0;
      expect(outcome(account, build(set('/tags', [])), { resolve })).toEqual(newAccount());
    });

    it('cannot get past readonly', () => {
      const resolve = () => ({ value: { city: 'Rome', verified: false } });
      refusal(account, build(set('/profile', { city: 'Rome', verified: true })), { resolve });
    });
  });

  describe('callbacks that throw', () => {
    const failure = Error('from the callback');
    const fail = () => {
      throw failure;
    };
    const last = set('/age', 31).if({ op: 'matches', path: '/name', value: 'B' });

    it.each([
      ['resolve', { resolve: ({ operation }) => operation.path !== '/age' || fail(), logger() {} }],
      ['logger', { logger: fail }],
      ['regex', { regex: fail }],
    ])('%s leaves the target as it was', (_, options) => {
      const target = newAccount();
      expect(() => account.apply(target, build(...everything, log('x'), last), options)).toThrow();
      expect(JSON.stringify(target)).toBe(JSON.stringify(newAccount()));
    });
  });

  describe('log', () => {
    const patch = build(log('one'), log('skipped').if(eq('/age', 0)), log('%s two'));

    it('goes to the console by default', () => {
      const spy = vi.spyOn(console, 'log').mockImplementation(() => {});
      account.apply(newAccount(), patch);
      expect(spy.mock.calls).toEqual([['one'], ['%s two']]);
    });

    it('goes to a function or to an object, and only if the patch succeeds', () => {
      const logger = {
        lines: [],
        log(line) {
          this.lines.push(line);
        },
      };
      account.apply(newAccount(), patch, { logger });
      account.patched(newAccount(), patch, { logger: (line) => logger.log(line) });
      refusal(account, patchOf(...patch.ops, { op: 'remove', path: '/nick' }), { logger });
      expect(logger.lines).toEqual(['one', '%s two', 'one', '%s two']);
    });
  });
});

describe('a compiled apply and JSON', () => {
  const { account } = compiled;
  const iso = '2030-05-06T07:08:09.000Z';
  const throughJSON = (patch) => JSON.parse(JSON.stringify(patch));

  it('turns an ISO string into the Date that the type declares, and nothing else', () => {
    const after = {
      ...newAccount(),
      name: iso,
      extra: iso,
      created: new Date(iso),
      history: [{ at: new Date(iso) }],
    };
    const patch = throughJSON(asStrict(account.diff(newAccount(), after)));
    expect(outcome(account, patch)).toStrictEqual(after);
    expect(outcome(account, patch, { validate: false })).toStrictEqual(after);
  });

  it('does so in tests and conditions too', () => {
    const { created } = newAccount();
    const patch = throughJSON(build(test('/created', created), set('/age', 31).if(eq('/created', created))));
    expect(outcome(account, patch).age).toBe(31);
  });

  it.each(['soon', '1', 'May 6, 2030', '2030-13-01T00:00:00.000Z', '2030-02-30T00:00:00.000Z', 0, null])(
    'makes no Date of %j',
    (value) => {
      refusal(account, build(set('/created', value)));
    },
  );
});
