import { apply, asStrict, clone, diff, equal, model, patched, reverse } from 'deep';
import { Counter, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { replicas, sent, synced, thrown } from './support.js';

const keyed = { model: model({ keys: { '/items': 'sku' } }) };
const stock = () => ({ items: ['x', 'y', 'z'].map((sku) => ({ sku, count: 0 })) });

describe('value', () => {
  test('is frozen, stable, and shares what did not change', () => {
    const [a] = replicas({
      user: { name: 'Ann' },
      list: [{ n: 1 }, { n: 2 }],
      map: new Map(),
      text: new Text(),
    });
    const before = a.value;
    expect(a.value).toBe(before);
    a.edit((draft) => draft.list[1].n++);
    expect(before.list[1].n).toBe(2);
    expect(a.value.list[1].n).toBe(3);
    for (const name of ['user', 'map', 'text']) expect(a.value[name]).toBe(before[name]);
    expect(a.value.list[0]).toBe(before.list[0]);
    expect(() => (a.value.user.name = 'Bo')).toThrow(TypeError);
    expect(thrown(() => a.value.map.set(1, 1)).code).toBe('IMMUTABLE');
    expect(thrown(() => a.value.text.insert(0, 'x')).code).toBe('IMMUTABLE');
  });

  test('shares nothing with what was put in', () => {
    const [initial, extra] = [{ list: [] }, { n: 1 }];
    const [a] = replicas(initial);
    a.edit((draft) => draft.list.push(extra));
    initial.list.push(0);
    extra.n = 2;
    expect(a.value).toEqual({ list: [{ n: 1 }] });
  });

  test('carries values that JSON lacks', () => {
    const odd = {
      date: new Date(5),
      big: 1n,
      nan: NaN,
      bytes: Uint8Array.of(1),
      list: [undefined],
      $Date: /a/g,
    };
    const [a, b] = replicas({});
    b.applyDelta(sent(a.edit((draft) => Object.assign(draft, odd))));
    expect(Replica.fromJSON(sent(b)).value).toEqual(odd);
  });

  test('is the old one while an edit is under way', () => {
    const [a] = replicas({ text: new Text('a'), n: 1 });
    a.edit((draft) => {
      draft.text.insert(1, 'b');
      draft.n = 2;
      expect(sent(a.value)).toEqual({ text: 'a', n: 1 });
      draft.text.insert(2, 'c');
    });
    expect(sent(a.value)).toEqual({ text: 'abc', n: 2 });
  });
});

describe('edit', () => {
  test('that throws changes nothing', () => {
    const [a] = replicas({ n: 1, text: new Text('abc'), hits: new Counter() });
    const [before, snapshot] = [a.value, sent(a)];
    const change = (draft) => {
      draft.n = 2;
      draft.text.delete(0, 2).insert(0, 'x');
      draft.hits.increment();
      throw Error('no');
    };
    expect(() => a.edit(change)).toThrow('no');
    expect(a.value).toBe(before);
    expect(sent(a)).toEqual(snapshot);
  });

  test('that changes nothing gives an empty delta', () => {
    const [a, b] = replicas({ n: 1, list: [1, { a: 1 }], at: new Date(1) });
    const before = a.value;
    const delta = a.edit((draft) => Object.assign(draft, clone(before)));
    expect(a.value).toBe(before);
    expect(b.applyDelta(delta)).toBe(false);
  });

  test('sees changes to an object made after it was assigned', () => {
    const [a] = replicas({ todo: [{ n: 1 }], done: [] });
    a.edit((draft) => {
      const [moved, made] = [draft.todo.pop(), { n: 0 }];
      draft.done.push(moved, made);
      [moved.n, made.n] = [2, 3];
    });
    expect(a.value).toEqual({ todo: [], done: [{ n: 2 }, { n: 3 }] });
  });

  test.each([
    (list) => list.sort(),
    (list) => list.sort((x, y) => y - x),
    (list) => list.splice(-2),
    (list) => list.splice(),
    (list) => list.splice(9, 1, 7),
    (list) => list.fill(0, 1),
    (list) => list.copyWithin(0, 2),
    (list) => list.concat(list).includes(10),
    (list) => [Object.entries(list), JSON.stringify(list), 3 in list, 4 in list],
    (list) => Array.prototype.unshift.call(list, 5),
  ])('gives an array that works like any other: %s', (action) => {
    const plain = [3, 10, 1, 2];
    const [a] = replicas(plain);
    const expected = sent(action(plain));
    a.edit((draft) => expect(sent(action(draft))).toEqual(expected));
    expect(a.value).toEqual(plain);
  });

  test('gives Maps and Sets that know their size', () => {
    const [a] = replicas({ map: new Map([[0, 0]]), set: new Set([0]) });
    a.reverse(a.edit(({ map }) => map.set(9, 9)));
    a.edit(({ map, set }) => {
      for (const key of [0, 1, 2])
        expect([map.set(key, 1).size, set.add(key).size]).toEqual([key + 1, key + 1]);
      for (const key of [0, 1, 7]) expect(map.delete(key)).toBe(set.delete(key));
      expect([map.size, set.size]).toEqual([1, 1]);
    });
    a.edit(({ map }) => expect(map.size).toBe(1));
  });

  test('gives drafts that the rest of the library can read and patch', () => {
    const before = {
      list: [1, { a: 1 }],
      map: new Map([[1, { a: 1 }]]),
      set: new Set([1]),
      text: new Text('a'),
    };
    const after = {
      list: [{ a: 2 }],
      map: new Map([[1, { a: 2 }]]),
      set: new Set([2]),
      text: new Text('b'),
      n: 1,
    };
    const [a] = replicas(before);
    a.edit((draft) => {
      expect(equal(draft, before)).toBe(true);
      expect(clone(draft)).toEqual(before);
      apply(draft, diff(before, after));
    });
    expect(a.value).toEqual(after);
  });

  const cycle = {};
  cycle.self = cycle;

  test.each([
    ['UNSUPPORTED_VALUE', '"/a/0/f" holds a function', (draft) => (draft.a = [{ f() {} }])],
    ['UNSUPPORTED_VALUE', '__proto__', (draft) => (draft.a = JSON.parse('{"__proto__":1}'))],
    ['LIMIT_EXCEEDED', 'cycle', (draft) => (draft.a = cycle)],
    ['LIMIT_EXCEEDED', 'cycle', (draft) => (draft.a = draft)],
    ['DUPLICATE_KEY', '"/items/3" repeats the sku "x"', (draft) => draft.items.push({ sku: 'x' })],
    ['DUPLICATE_KEY', '"/items/0" repeats the sku "y"', (draft) => (draft.items[0].sku = 'y')],
    ['MISSING_KEY', '"/items/3" has no "sku"', (draft) => draft.items.push({})],
    ['INVALID_ARGUMENT', 'async', async (draft) => (draft.n = await Promise.resolve(1))],
    ['EDIT_IN_PROGRESS', 'only be read', (_, replica) => replica.edit(() => {})],
  ])('refuses with %s: %s', (code, message, change) => {
    const [a] = replicas(stock(), keyed);
    const before = a.value;
    const error = thrown(() => a.edit((draft) => ((draft.first = 1), change(draft, a))));
    expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
    expect(a.value).toBe(before);
  });

  test('refuses a function that returns a new value in place of changing the draft', () => {
    const [[object], [array]] = [replicas({ inner: { inner: 1 } }), replicas([[1]])];
    for (const action of [
      () => object.edit((draft) => ({ ...draft, n: 1 })),
      () => array.edit((list) => [...list, 2]),
    ]) {
      expect(thrown(action)).toMatchObject({
        code: 'INVALID_ARGUMENT',
        message: expect.stringContaining('returns'),
      });
    }
    // These return a look-alike by chance, and change nothing.
    object.edit((draft) => (draft.inner = { inner: 1 }));
    array.edit((list) => (list[0] = [1]));
    array.edit((list) => list.splice(5, 1));
    expect([object.version(), array.version()]).toEqual([{}, {}]);
  });

  test('leaves no draft that still works', () => {
    const [a] = replicas({ list: [], map: new Map(), text: new Text() });
    let uses;
    a.edit(
      ({ list, map, text }) => (uses = [() => list.push(1), () => map.set(1, 1), () => text.insert(0, 'x')]),
    );
    for (const use of uses) expect(thrown(use).code).toBe('DRAFT_EXPIRED');
  });
});

describe('concurrent edits', () => {
  function outcome(initial, first, second, options) {
    const [a, b] = replicas(initial, options);
    a.edit(first);
    b.edit(second);
    return synced(a, b);
  }

  test('the last write wins, field by field', () => {
    const value = outcome(
      { user: { name: '', age: 0, town: '' } },
      ({ user }) => Object.assign(user, { name: 'first', age: 1 }),
      ({ user }) => Object.assign(user, { name: 'second', town: 'Oslo' }),
    );
    expect(value.user).toEqual({ name: 'second', age: 1, town: 'Oslo' });
  });

  test('a write wins over those that it has seen, even on a slow clock', () => {
    const [a, b] = [9e9, 1].map((time) => new Replica({ n: 0 }, `at ${time}`, { now: () => time }));
    b.applyDelta(a.edit((draft) => (draft.n = 1)));
    b.edit((draft) => (draft.n = 2));
    expect(synced(a, b).n).toBe(2);
  });

  test('insertions survive, however they are written', () => {
    const value = outcome(
      { list: [1, 2] },
      (draft) => (draft.list = [...draft.list.filter((n) => n !== 1), 3]),
      (draft) => draft.list.splice(1, 0, 4, 5),
    );
    expect(value.list.toSorted()).toEqual([2, 3, 4, 5]);
    expect(
      outcome(
        [],
        (list) => list.push(1, 2),
        (list) => list.push(3, 4),
      ),
    ).toEqual([1, 2, 3, 4]);
  });

  test('an assigned array in which nothing has shifted writes over its elements', () => {
    const assign = (middle) => (draft) => (draft.list = [1, middle, 3]);
    expect(outcome({ list: [1, 2, 3] }, assign(8), assign(9)).list).toEqual([1, 9, 3]);
  });

  test.each([
    ['keyed', keyed],
    ['plain', {}],
  ])('an edit follows its element through a sort of a %s array', (_, options) => {
    const sort = ({ items }) => items.sort((p, q) => q.sku.localeCompare(p.sku));
    const { items } = outcome(stock(), sort, (draft) => (draft.items[0].count = 5), options);
    expect(items.map(({ sku, count }) => sku + count)).toEqual(['z0', 'y0', 'x5']);
  });

  test('two moves of an element, or two insertions of a key, leave one element', () => {
    const change = (to) => (draft) => {
      draft.items.splice(to, 0, draft.items.shift());
      draft.items.push({ sku: 'new', count: to });
    };
    const { items } = outcome(stock(), change(1), change(2), keyed);
    expect(items.map(({ sku, count }) => sku + count)).toEqual(['y0', 'z0', 'x0', 'new2']);
  });

  test('copies of keyed elements write only what differs', () => {
    const rebuild = (draft) => (draft.items = draft.items.map((item) => ({ ...item, seen: true })));
    const { items } = outcome(stock(), (draft) => (draft.items[1].count = 5), rebuild, keyed);
    expect(items[1]).toEqual({ sku: 'y', count: 5, seen: true });
  });

  test.each([
    [(draft) => (draft.user = { name: 'new' }), { user: { name: 'new' } }],
    [(draft) => delete draft.user, {}],
  ])('%s wins over an edit inside, earlier or later', (replace, expected) => {
    const edit = (draft) => (draft.user.age = 1);
    expect(outcome({ user: { name: 'old' } }, replace, edit)).toEqual(expected);
    expect(outcome({ user: { name: 'old' } }, edit, replace)).toEqual(expected);
  });

  test('Maps merge by key and Sets by member', () => {
    const change = (key) => (draft) => [draft.map.set({ key }, key), draft.set.add(key), draft.set.delete(0)];
    const { map, set } = outcome({ map: new Map(), set: new Set([0]) }, change(1), change(2));
    expect([...map.values(), ...set]).toEqual([1, 2, 1, 2]);
  });
});

describe('exchange', () => {
  test('deltas may come early and twice, and wait through snapshots and merges', () => {
    const [a, b, c] = replicas({ list: [] });
    const [first, second] = [1, 2].map((n) => sent(a.edit((draft) => draft.list.push(n))));
    expect([b.applyDelta(second), b.applyDelta(second), b.pending]).toEqual([false, false, 1]);
    c.merge(Replica.fromJSON(JSON.stringify(b)));
    expect([c.applyDelta(first), c.applyDelta(first), c.pending]).toEqual([true, false, 0]);
    expect(c.value.list).toEqual([1, 2]);
  });

  test('merge is commutative, associative and idempotent', () => {
    const all = replicas({ list: [], last: '', hits: new Counter() });
    for (const replica of all) {
      replica.edit((draft) => [draft.list.push((draft.last = replica.nodeId)), draft.hits.increment()]);
    }
    const join = (x, y) => {
      const copy = Replica.fromJSON(x.toJSON());
      copy.merge(y);
      return copy;
    };
    const [a, b, c] = all;
    for (const joined of [join(join(a, b), c), join(a, join(b, c)), join(join(c, b), join(a, c))]) {
      expect(sent(joined.value)).toEqual({ list: ['a', 'b', 'c'], last: 'c', hits: 3 });
      expect(joined.merge(joined)).toBe(false);
    }
  });

  test('deltaSince holds only what was missed', () => {
    const [a, b] = replicas({ text: new Text() });
    b.applyDelta(a.edit((draft) => draft.text.insert(0, 'known ')));
    a.edit((draft) => draft.text.insert(6, 'missed'));
    const delta = sent(a.deltaSince(sent(b.version())));
    expect(JSON.stringify(delta)).not.toContain('known');
    b.applyDelta(delta);
    expect(`${b.value.text}`).toBe('known missed');
    expect(b.version()).toEqual(a.version());
  });

  test('a replica restored from an old snapshot keeps both its lost and its new edits', () => {
    const [a, b] = replicas({ list: [] });
    const saved = JSON.stringify(a);
    b.applyDelta(a.edit((draft) => draft.list.push('before')));
    const restored = Replica.fromJSON(saved);
    restored.edit((draft) => draft.list.push('after'));
    expect(synced(restored, b).list.toSorted()).toEqual(['after', 'before']);
  });

  test('replicas of different values refuse each other, whatever the order of keys', () => {
    const a = new Replica({ x: {}, y: {} }, 'a');
    const b = new Replica({ y: {}, x: {} }, 'b');
    b.applyDelta(a.edit((draft) => (draft.x.n = 1)));
    expect(b.value).toEqual({ x: { n: 1 }, y: {} });
    expect(thrown(() => new Replica({ x: {} }, 'c').merge(a)).code).toBe('DIFFERENT_ORIGIN');
  });

  test('maxDrift refuses a delta until its time is near', () => {
    let time = 0;
    const delta = new Replica({ n: 0 }, 'fast', { now: () => 5000 }).edit((draft) => (draft.n = 1));
    const slow = new Replica({ n: 0 }, 'slow', { now: () => time, maxDrift: 1000 });
    expect(thrown(() => slow.applyDelta(delta)).code).toBe('CLOCK_DRIFT');
    time = 4000;
    expect(slow.applyDelta(delta)).toBe(true);
  });
});

describe('reverse', () => {
  test('undoes and redoes on every replica, and spares the work of others', () => {
    const [a, b] = replicas({ x: 0, y: 0, text: new Text('old'), hits: new Counter(), list: [0] });
    const done = a.edit((draft) => {
      [draft.x, draft.y] = [1, 1];
      draft.text.delete(0, 3).insert(0, 'ad');
      draft.hits.increment(5);
      draft.list.push(1);
    });
    b.applyDelta(done);
    b.edit((draft) => [(draft.y = 2), draft.text.insert(1, 'B'), draft.hits.increment(), draft.list.push(2)]);
    const undone = a.reverse(sent(done));
    b.applyDelta(sent(undone));
    expect(sent(b.value)).toEqual({ x: 0, y: 2, text: 'Bold', hits: 1, list: [0, 2] });
    a.reverse(undone);
    expect(sent(synced(a, b))).toEqual({ x: 1, y: 2, text: 'aBd', hits: 6, list: [0, 1, 2] });
  });

  test('brings back what was removed, with the edits that it missed', () => {
    const [a, b] = replicas(stock(), keyed);
    const removal = a.edit((draft) => draft.items.splice(1, 1));
    b.edit((draft) => (draft.items[1].count = 7));
    expect(synced(a, b).items).toHaveLength(2);
    a.reverse(removal);
    expect(synced(a, b).items[1]).toEqual({ sku: 'y', count: 7 });
  });

  test('undoes once, when it is asked twice or by two replicas', () => {
    const [a, b, c] = replicas({ hits: new Counter() });
    const delta = a.edit((draft) => draft.hits.increment());
    b.applyDelta(delta);
    for (const replica of [a, a, b]) replica.reverse(delta);
    expect(synced(a, b).hits.value).toBe(0);
    expect(thrown(() => c.reverse(delta)).code).toBe('NOT_REVERSIBLE');
  });
});

describe('subscribe', () => {
  test('gives the patch of each change, until it is stopped', () => {
    const [a, b] = replicas({ ...stock(), text: new Text() }, keyed);
    const calls = [];
    const stop = a.subscribe((patch, source) => calls.push({ patch, source }));
    const before = a.value;
    a.edit((draft) => (draft.items[1].count = 2));
    const between = a.value;
    const delta = b.edit((draft) => [draft.items.reverse(), draft.text.insert(0, 'a').insert(1, 'b')]);
    a.applyDelta(delta);
    a.applyDelta(delta);
    a.edit(() => {});
    const after = a.value;
    stop();
    a.edit((draft) => draft.items.pop());

    expect(calls.map(({ source }) => source)).toEqual(['local', 'remote']);
    expect(calls[0].patch.ops).toEqual([
      { op: 'replace', path: '/items/1/count', value: 2, old: 0, keys: [{ at: 1, by: 'sku', is: 'y' }] },
    ]);
    expect(patched(between, asStrict(calls[1].patch))).toEqual(after);
    expect(patched(between, reverse(calls[0].patch))).toEqual(before);
  });

  test('keeps the order of patches when a listener edits, and calls all when one throws', () => {
    const [a] = replicas({ n: 0 });
    const seen = [];
    a.subscribe(() => a.value.n === 1 && a.edit((draft) => (draft.n = 2)));
    a.subscribe(() => {
      throw Error('listener');
    });
    a.subscribe((patch) => seen.push(patch.ops[0].value));
    expect(() => a.edit((draft) => (draft.n = 1))).toThrow('listener');
    expect(seen).toEqual([1, 2]);
  });
});
