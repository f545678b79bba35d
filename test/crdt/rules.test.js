import { model } from 'deep';
import { Counter, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { replicas, sent, synced, thrown } from './support.js';

describe('readonly', () => {
  const initial = () => ({
    user: { id: 1, name: 'Ann' },
    frozen: { list: [1], text: new Text('a'), hits: new Counter(), set: new Set() },
    items: [{ sku: 'x', made: 1 }],
  });
  const keys = { '/items': 'sku' };
  const strict = {
    model: model({ keys, readonly: ['/user/id', '/frozen', '/items/*/made', '/items/*/sku'] }),
  };

  const forbidden = [
    ['/user/id', (draft) => draft.user.id++],
    ['/user/id', (draft) => delete draft.user.id],
    ['/user/id', (draft) => (draft.user = { id: 2, name: 'Ann' })],
    ['/user/id', (draft) => delete draft.user],
    ['/frozen/list', (draft) => draft.frozen.list.push(2)],
    ['/frozen/text', (draft) => draft.frozen.text.insert(0, 'x')],
    ['/frozen/hits', (draft) => draft.frozen.hits.increment()],
    ['/frozen/set', (draft) => draft.frozen.set.add(1)],
    ['/items/0/made', (draft) => (draft.items = [{ sku: 'x', made: 2 }])],
  ];

  test.each(forbidden)('refuses an edit and a delta that change %s: %s', (path, change) => {
    const [a] = replicas(initial(), strict);
    const before = a.value;
    const delta = new Replica(initial(), 'lax', { model: model({ keys }) }).edit(change);
    for (const action of [() => a.edit(change), () => a.applyDelta(delta)]) {
      expect(thrown(action)).toMatchObject({ code: 'READONLY', message: `"${path}" is readonly` });
      expect(a.value).toBe(before);
    }
  });

  test('refuses to change a readonly key, or to replace an element with one that differs', () => {
    const [a] = replicas(initial(), strict);
    expect(thrown(() => a.edit((draft) => (draft.items[0].sku = 'y'))).code).toBe('READONLY');
    const [b] = replicas([{ id: 1 }], { model: model({ readonly: ['/*/id'] }) });
    expect(thrown(() => b.edit((list) => (list[0] = { id: 2 }))).code).toBe('READONLY');
  });

  test('lets elements come and go, and a parent be replaced around the field', () => {
    const [a, b] = replicas(initial(), strict);
    a.edit((draft) => draft.items.pop());
    a.edit((draft) => draft.items.push({ sku: 'x', made: 2 }));
    b.edit((draft) => (draft.user = { id: 1, name: 'Bo' }));
    expect(synced(a, b)).toMatchObject({ user: { id: 1, name: 'Bo' }, items: [{ sku: 'x', made: 2 }] });
  });
});

describe('ignore', () => {
  const options = {
    model: model({ ignore: ['/user/token', '/list/*/token', '/spot/token'], atomic: ['/spot'] }),
  };
  const start = (id) => new Replica({ user: { name: '', token: `secret ${id}` }, list: [] }, id, options);

  test('keeps a field in its own replica, and out of deltas, patches and snapshots', () => {
    const [a, b] = ['a', 'b'].map(start);
    const patches = [];
    a.subscribe((patch) => patches.push(patch));
    const delta = a.edit((draft) => {
      draft.user.token = 'secret 2';
      draft.list.push({ n: 1, token: 'secret 3' });
      draft.spot = { x: 1, token: 'secret 4' };
    });
    b.applyDelta(delta);
    expect(JSON.stringify([delta, patches, a])).not.toContain('secret');
    expect(a.value).toMatchObject({ user: { token: 'secret 2' }, list: [{ n: 1, token: 'secret 3' }] });
    expect(b.value).toEqual({ user: { name: '', token: 'secret b' }, list: [{ n: 1 }], spot: { x: 1 } });
  });

  test('outlives a remote replacement of its object', () => {
    const [a, b] = ['a', 'b'].map(start);
    b.applyDelta(a.edit((draft) => (draft.user = { name: 'Ann' })));
    expect(b.value.user).toEqual({ name: 'Ann', token: 'secret b' });
  });

  test('tells listeners of a change, and takes it back if the edit throws', () => {
    const a = start('a');
    const patches = [];
    a.subscribe((patch) => patches.push(patch));
    a.edit((draft) => (draft.user.token = 'new'));
    thrown(() => a.edit((draft) => [(draft.user.token = 'lost'), (draft.bad = () => {})]));
    expect([patches, a.value.user.token]).toEqual([[{ ops: [] }], 'new']);
  });

  test.each([
    (draft) => (draft.user.token = 'forged'),
    (draft) => (draft.user = { token: 'forged' }),
    (draft) => draft.list.push({ token: 'forged' }),
  ])('refuses a delta that writes it: %s', (change) => {
    const delta = new Replica({ user: { name: '' }, list: [] }, 'lax').edit(change);
    expect(thrown(() => start('a').applyDelta(delta)).code).toBe('IGNORED');
  });

  test.each([
    ['/x/*', ['secret']],
    ['/x/key', new Map([['key', 'secret']])],
    ['/x/*/token', new Set([{ token: 'secret' }])],
  ])("refuses what it can't keep back: %s", (path, x) => {
    const [a] = replicas({}, { model: model({ ignore: [path] }) });
    expect(thrown(() => a.edit((draft) => (draft.x = x))).code).toBe('IGNORED');
  });
});

test('an atomic value is won whole', () => {
  const [a, b] = replicas({ spot: { x: 0, y: 0 } }, { model: model({ atomic: ['/spot'] }) });
  a.edit((draft) => (draft.spot.x = 1));
  b.edit((draft) => (draft.spot.y = 2));
  expect(synced(a, b).spot).toEqual({ x: 0, y: 2 });
});

test('what was written under other tags is refused', () => {
  const options = { model: model({ keys: { '/items': 'sku' } }) };
  const lax = new Replica({}, 'lax');
  const delta = lax.edit((draft) => (draft.items = [{ sku: 'x' }, { sku: 'x' }]));
  expect(thrown(() => new Replica({}, 'a', options).applyDelta(delta)).code).toBe('DIFFERENT_TAGS');
  expect(thrown(() => Replica.fromJSON(sent(lax), options)).message).toMatch(
    /^"\/items" was written under other/,
  );
  expect(thrown(() => new Replica({}, 'a', { model: { keys: {} } })).code).toBe('INVALID_ARGUMENT');
});
