import * as deep from 'deep';
import { add, asStrict, copy, edit, eq, exists, move, remove, set, test, valueAt } from 'deep';
import { decodePatch, encodePatch } from 'deep/binary';
import { RE2JS } from 're2js';
import { afterEach, describe, expect, it } from 'vitest';
import { compiled, engines, newAccount, outcome, refusal } from './engines.js';
import { errorOf, patchOf } from './helpers.js';

const build = (...operations) =>
  edit()
    .with(...operations)
    .build();
/** Names each list of operations by its summary. */
const cases = (...lists) =>
  lists
    .map((list) => build(...[list].flat()))
    .map((patch) => [deep.summary(patch).replaceAll('\n', '; '), patch]);
const lenient = { validate: false };

afterEach(() => {
  for (const object of [{}, [], Object, () => {}, new Date(), new Map()])
    expect(object.polluted).toBeUndefined();
});

describe.each(engines)('the %s engine', (_, { account, json, maps }) => {
  describe('and prototypes', () => {
    const inherited = [
      '/__proto__',
      '/constructor/prototype',
      '/scores/__proto__',
      '/scores/constructor',
      '/tags/__proto__',
      '/tags/map',
      '/created/__proto__',
      '/name/constructor',
    ];

    it.each(inherited)('writes nothing through %s', (path) => {
      for (const operation of [
        add(`${path}/polluted`, 1),
        copy('/age', `${path}/polluted`),
        set(path, { polluted: 1 }),
        remove(path),
      ]) {
        refusal(account, build(operation), lenient);
      }
    });

    it.each([...inherited, '/tags/length', '/name/0', '/name/length'])('reads nothing at %s', (path) => {
      refusal(account, build(copy(path, '/extra')), lenient);
      refusal(account, build(move(path, '/extra')), lenient);
      refusal(account, edit().guard(exists(path)).build(), lenient);
    });

    it('writes no length, and no property of an array, Date or Map', () => {
      for (const path of [
        '/tags/length',
        '/tags/x',
        '/tags/01',
        '/tags/-1',
        '/created/getTime',
        '/created/x',
      ]) {
        refusal(account, build(add(path, 0)), lenient);
      }
      const target = { byName: new Map(), byId: new Map(), byPoint: new Map(), members: new Set() };
      maps.apply(target, build(add('/byName/__proto__', 1), add('/byName/size', 2)));
      expect([...target.byName]).toEqual([
        ['__proto__', 1],
        ['size', 2],
      ]);
    });

    it('takes an own __proto__ or constructor for data', () => {
      const value = JSON.parse('{"__proto__":{"polluted":1}}');
      const patch = build(
        add('/__proto__', {}),
        add('/__proto__/polluted', 2),
        add('/constructor', value),
        copy('/__proto__', '/b'),
        move('/b', '/constructor/__proto__/c'),
      );
      for (const result of [json.apply({}, patch), json.patched({}, patch)]) {
        expect(JSON.stringify(result)).toBe(
          '{"__proto__":{"polluted":2},"constructor":{"__proto__":{"polluted":1,"c":{"polluted":2}}}}',
        );
        expect([result.polluted, result.constructor.polluted]).toEqual([undefined, undefined]);
        const copied = json.patched(result, build(add('/x', 1)));
        expect([copied.polluted, Object.keys(copied)]).toEqual([
          undefined,
          ['__proto__', 'constructor', 'x'],
        ]);
      }
      refusal(json, build(remove('/__proto__'), remove('/none')), {}, () =>
        JSON.parse('{"__proto__":{"polluted":1},"a":1}'),
      );
    });

    it('neither finds an element nor keeps a value by an inherited key', () => {
      const keys = [{ at: 1, by: '__proto__', is: {} }];
      refusal(account, patchOf({ op: 'remove', path: '/items/1', keys }));
    });

    it('takes __proto__ in a merge patch for data', () => {
      const patch = deep.fromMergePatch(
        '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}',
        {},
      );
      expect(Object.keys(json.apply({}, patch))).toEqual(['__proto__', 'constructor']);
    });
  });

  describe('and readonly', () => {
    const { profile, items } = account.clone(newAccount());

    it.each(
      cases(
        set('/id', 2),
        add('/id', 2),
        remove('/profile/verified'),
        add('/items/1/price', 1),
        set('/limits/daily', 6),
        add('/limits/regions/-', 'us'),
        remove('/limits/regions/0'),
        set('/profile', { ...profile, verified: false }),
        set('/profile', { city: 'Rome' }),
        add('/profile', { ...profile, verified: false }),
        set('/items/0', { ...items[0], price: 1 }),
        set('/items', [{ ...items[0], price: 1 }, items[1]]),
        set('/items', [items[1], { ...items[0], price: 1 }]),
        set('', { ...account.clone(newAccount()), id: 2 }),
        add('', { ...account.clone(newAccount()), limits: { daily: 5, regions: [] } }),
        copy('/age', '/id'),
        move('/scores/y', '/id'),
        move('/items/0/price', '/scores/z'),
        move('/limits/regions/0', '/tags/0'),
        [add('/extra', { city: 'Rome', verified: false }), copy('/extra', '/profile')],
        [add('/extra', { city: 'Rome', verified: false }), move('/extra', '/profile')],
        [remove('/items/0'), add('/items/0', { ...items[0], price: 1 })],
        [remove('/profile'), add('/profile', { ...profile, verified: false })],
        [move('/items/0', '/extra'), set('/extra/price', 1), move('/extra', '/items/0')],
      ),
    )('refuses %s', (_, patch) => {
      for (const options of [undefined, {}, lenient]) refusal(account, patch, options);
    });

    it.each(
      cases(
        test('/id', 1),
        copy('/id', '/age'),
        set('/age', 31).if(eq('/limits/daily', 5)),
        set('/profile', { ...profile, city: 'Rome' }),
        set('/items', [items[1], items[0]]),
        set('', { ...account.clone(newAccount()), name: 'Bo' }),
        move('/items/0', '/items/1'),
        remove('/items/0'),
        add('/items/-', { sku: 'r', count: 1, price: 5 }),
      ),
    )('allows %s', (_, patch) => {
      expect(outcome(account, patch)).toMatchObject({ id: 1, profile: { verified: true } });
    });

    it('refuses what a diff or a merge patch changes', () => {
      refusal(account, account.diff(newAccount(), { ...newAccount(), id: 2 }));
      refusal(account, deep.fromMergePatch({ profile: { verified: null } }, newAccount()));
    });
  });

  describe('and ignore', () => {
    const visible = account.clone(newAccount());
    const otherSecrets = () => {
      const { password: _, session: __, ...rest } = newAccount();
      return {
        ...rest,
        profile: { ...rest.profile, token: 'other' },
        items: visible.items.map((item) => ({ ...item })),
      };
    };

    /** All that the sender of a patch can learn from it. */
    function observe(patch, create, options) {
      try {
        return account.clone(account.apply(create(), patch, options));
      } catch ({ message, errors }) {
        return { message, errors };
      }
    }

    it.each(
      cases(
        set('/password', 'x'),
        add('/password', 'x'),
        remove('/password'),
        set('/session/id', 'x'),
        add('/items/1/cost', 1),
        copy('/name', '/password'),
        move('/tags/0', '/profile/token'),
        copy('/password', '/name'),
        copy('/session/id', '/name'),
        move('/items/0/cost', '/age'),
        test('/password', 'SECRET-password'),
        set('/age', 31).if(exists('/password')),
        set('/age', 31).unless(deep.startsWith('/session/id', 'S')),
        set('/age', 31).if(deep.lt('/age', valueAt('/items/0/cost'))),
        set('/age', 31).if(deep.not(deep.or(eq('/profile/token', 'other')))),
      ),
    )('refuses %s, whatever the field holds', (_, patch) => {
      for (const options of [undefined, {}, lenient]) {
        refusal(account, patch, options);
        expect(observe(patch, newAccount, options)).toEqual(observe(patch, otherSecrets, options));
      }
    });

    it.each(
      cases(
        test('/profile', newAccount().profile),
        test('/profile', visible.profile),
        test('', newAccount()),
        test('/items', []),
        set('/age', 31).if(eq('/profile', newAccount().profile)),
        set('/age', 31).if(deep.oneOf('/profile', [newAccount().profile])),
        set('/age', 31).if(deep.contains('/items', newAccount().items[0])),
        [add('/extra', newAccount().profile), set('/age', 31).if(eq('/extra', valueAt('/profile')))],
        [add('/extra', newAccount().items[0]), set('/age', 31).if(deep.oneOf('/extra', valueAt('/items')))],
        set('/profile', visible.profile, newAccount().profile),
        set('/profile', visible.profile, {}),
        set('/profile', newAccount().profile),
        copy('/profile', '/extra'),
        copy('', '/extra'),
        copy('/profile', '/name'),
        move('/items/0', '/extra'),
        [copy('/items', '/extra'), test('/extra/0/cost', 4242)],
        { op: 'replace', path: '/items/1/count', value: 9, keys: [{ at: 1, by: 'cost', is: 4242 }] },
        { op: 'remove', path: '/items/0', keys: [{ at: 1, by: 'cost', is: 4242 }] },
      ),
    )('gives nothing away to %s', (_, patch) => {
      for (const options of [undefined, {}, lenient]) {
        for (const each of [patch, asStrict(patch)]) {
          expect(observe(each, newAccount, options)).toEqual(observe(each, otherSecrets, options));
        }
      }
    });

    it('counts no ignored value towards a limit', () => {
      const create = () => ({ ...newAccount(), password: 'x'.repeat(10_000_000) });
      const patch = build(
        ...Array(10)
          .fill([copy('', '/extra'), remove('/extra')])
          .flat(),
      );
      expect(observe(patch, create)).toEqual(visible);
    });

    it('gives nothing away to a merge patch that is read against a clone', () => {
      const [first, second] = [newAccount, otherSecrets].map((create) =>
        observe(
          deep.fromMergePatch({ session: { id: 'x' }, password: null }, account.clone(create())),
          create,
        ),
      );
      expect(first.errors).toMatchObject([{ code: 'IGNORED' }, { code: 'IGNORED' }]);
      expect(first).toEqual(second);
    });

    it('refuses a guard on an ignored field', () => {
      refusal(account, edit().guard(exists('/password')).build());
      refusal(
        account,
        edit()
          .guard(deep.not(exists('/password')))
          .build(),
      );
    });

    it.each(
      cases(
        set('/profile', { ...visible.profile }),
        add('/profile', { ...visible.profile }),
        set('/items/0', visible.items[0]),
        set('/items', visible.items),
        set('', visible),
        [copy('/profile', '/extra'), move('/extra', '/profile')],
        [set('/items', visible.items.toReversed()), move('/items/0', '/items/1')],
      ),
    )('keeps the ignored fields through %s', (_, patch) => {
      expect(outcome(account, patch)).toEqual(newAccount());
    });

    it.each(
      cases(
        set('/profile', { ...visible.profile, token: 'mine' }),
        add('/spare', { city: 'Rome', token: 'mine' }),
        add('/items/0', { sku: 'r', count: 1, cost: 'mine' }),
        set('', { ...visible, password: 'mine' }),
        [add('/extra', { city: 'Rome', token: 'mine' }), move('/extra', '/spare')],
        [add('/extra', { city: 'Rome', token: 'mine' }), copy('/extra', '/spare'), remove('/extra')],
      ),
    )('writes no ignored field through %s', (_, patch) => {
      for (const options of [undefined, {}, lenient]) {
        const target = newAccount();
        const result = observe(patch, () => target, options);
        expect(JSON.stringify([target, account.diff(target, target), result])).not.toContain('"mine"');
      }
    });

    it("gives no element another one's ignored fields", () => {
      const { items } = outcome(account, build(set('/items', [{ sku: 'r', count: 1 }])));
      expect(items).toEqual([{ sku: 'r', count: 1 }]);
    });
  });

  describe('and patterns', () => {
    const regex = (pattern, ignoreCase) => {
      const expression = RE2JS.compile(pattern, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
      return { test: (text) => expression.matcher(text).find() };
    };
    const guarded = (pattern, options) =>
      edit()
        .guard(deep.matches('/name', pattern, options))
        .build();

    it('runs a pattern that would never end on re2js', () => {
      const create = () => ({ ...newAccount(), name: `${'a'.repeat(5000)}!` });
      expect(refusal(account, guarded('^(a+)+$'), { regex }, create).errors[0].code).toBe('GUARD_FAILED');
      expect(outcome(account, guarded('^(A+)+!$', { ignoreCase: true }), { regex }, create)).toEqual(
        create(),
      );
    });

    it('refuses a broken pattern', () => {
      refusal(account, guarded('('));
      refusal(account, guarded('(a)\\1'), { regex });
    });
  });
});

it('has every parser refuse matches, however deep, unless allowRegex is set', () => {
  const condition = deep.and(deep.not(deep.matches('/a', 'x')));
  const patches = [
    edit().guard(condition).build(),
    build(remove('/a').if(condition)),
    build(remove('/a').unless(condition)),
  ];
  const formats = [
    [deep.stringifyPatch, deep.parsePatch],
    [JSON.stringify, deep.parsePatch],
    [deep.toJSONPatch, deep.fromJSONPatch],
    [encodePatch, decodePatch],
  ];
  for (const patch of patches) {
    for (const [write, read] of formats) {
      expect(errorOf(() => read(write(patch))).code).toBe('REGEX_NOT_ALLOWED');
      expect(read(write(patch), { allowRegex: true })).toEqual(patch);
    }
  }
});

describe('a compiled apply', () => {
  const { account, maps } = compiled;
  const tree = (leaf) => ({ label: 'a', children: [{ label: 'b', children: [leaf] }] });

  it.each(
    cases(
      add('/admin', true),
      add('/profile/admin', true),
      add('/items/0/admin', true),
      add('/payment/iban', 'x'),
      add('/point/2', 3),
      add('/point/-', 3),
      copy('/name', '/admin'),
      set('/age', '31'),
      set('/age', null),
      set('/role', 'root'),
      set('/payment/kind', 'bank'),
      add('/tags/-', 1),
      add('/scores/z', '1'),
      set('/tags', ['a', 1]),
      set('/tags', { 0: 'a', length: 1 }),
      set('/scores', []),
      set('/scores', new Map()),
      set('/point', [1]),
      set('/payment', { kind: 'bank', last4: '1' }),
      set('/payment', { kind: 'bank', iban: '1', last4: '1' }),
      add('/spare', {}),
      add('/spare', { city: 'Rome', admin: true }),
      add('/spare', JSON.parse('{"city":"Rome","__proto__":{}}')),
      add('/tree', tree({ label: 1, children: [] })),
      add('/tree', tree({ label: 'c', children: [], admin: true })),
      add('/tree', tree({ label: 'c' })),
      set('', null),
      remove(''),
      remove('/name'),
      remove('/manager'),
      remove('/profile/city'),
      remove('/items/0/sku'),
      remove('/point/0'),
      set('/name', undefined),
      copy('/age', '/name'),
      copy('/profile', '/items/-'),
      move('/name', '/nick'),
      move('/tags/0', '/age'),
      move('/point/0', '/age'),
      [add('/extra', { city: 'Rome', admin: true }), move('/extra', '/spare')],
    ),
  )('refuses %s', (_, patch) => {
    refusal(account, patch);
  });

  it.each(
    cases(
      add('/nick', 'N'),
      [add('/nick', 'N'), remove('/nick')],
      set('/manager', 'Bo'),
      set('/point/1', 5),
      set('/payment', { kind: 'bank', iban: '1' }),
      set('/payment/last4', '9'),
      add('/tree', tree({ label: 'c', children: [] })),
      [add('/extra', { any: [] }), add('/extra/any/0', { thing: null })],
      add('/scores/constructor', 1),
      copy('/role', '/name'),
    ),
  )('accepts %s', (_, patch) => {
    expect(outcome(account, patch)).toEqual(deep.patched(newAccount(), patch));
  });

  it('neither reads nor writes what the target has but the type lacks', () => {
    const create = () => ({ ...newAccount(), hidden: 'x' });
    for (const operation of [
      set('/hidden', 'y'),
      remove('/hidden'),
      copy('/hidden', '/name'),
      test('/hidden', 'x'),
    ]) {
      refusal(account, build(operation), {}, create);
    }
  });

  it('checks the value that resolve gives', () => {
    refusal(account, build(set('/age', 31)), { resolve: () => ({ value: 'old' }) });
  });

  it('checks the keys and values of Maps and Sets', () => {
    const create = () => ({ byName: new Map(), byId: new Map(), byPoint: new Map(), members: new Set() });
    const operations = [
      add('/byName/a', 'x'),
      add('/byId/a', 'x'),
      add(deep.key('/byPoint', { x: 1 }), []),
      add(deep.key('/byName', true), 1),
      add('/members/1', 1),
      set('/byId', new Map([['1', 'x']])),
    ];
    for (const operation of operations) refusal(maps, build(operation), {}, create);
  });

  it('lets all that through with validate: false', () => {
    const patch = build(add('/admin', true), set('/age', '31'), remove('/name'));
    expect(outcome(account, patch, lenient)).toEqual({
      ...newAccount(),
      admin: true,
      age: '31',
      name: undefined,
    });
  });
});
