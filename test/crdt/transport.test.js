// What a replica offers a transport, and what it does among many peers.
import { apply, asStrict, clone } from 'deep';
import { actorOf, Replica, Text } from 'deep/crdt';
import { expect, test } from 'vitest';
import { seeded } from './random.js';
import { replicas, sent, thrown } from './support.js';

test('no more than maxPending deltas wait, and what was refused can be sent again', () => {
  const [a, b] = replicas({ n: 0 }, { maxPending: 2 });
  const [first, ...later] = [1, 2, 3, 4].map((n) => a.edit((draft) => (draft.n = n)));
  for (const delta of [later[0], later[1], later[1]]) b.applyDelta(delta);
  expect(thrown(() => b.applyDelta(later[2]))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('maxPending'),
  });
  expect(Replica.fromJSON(sent(b), { maxPending: 0 }).pending).toBe(2);
  for (const delta of [first, later[2]]) b.applyDelta(delta);
  expect([b.value.n, b.pending]).toEqual([4, 0]);
});

test('the deltas that wait have a bound in size too', () => {
  const [a, b] = replicas({ text: '' });
  const [, ...later] = ['', ...'abcd'].map((letter) =>
    a.edit((draft) => (draft.text = letter.repeat(2 ** 24) || '.')),
  );
  for (const delta of later.slice(0, 3)) b.applyDelta(delta);
  expect(thrown(() => b.applyDelta(later[3])).code).toBe('LIMIT_EXCEEDED');
}, 60_000);

test.each([
  [new Map([[1, 'number']]), (map) => map.set('1', 'string')],
  [new Map([['1', 'string']]), (map) => map.set(1, 'number')],
  [new Map([[2, 'number']]), (map) => map.set('1', 'string')],
  [
    new Map([
      [1, { n: 0 }],
      ['1', { n: 0 }],
    ]),
    (map) => [map.get('1').n++, map.delete(1)],
  ],
  [new Map([[true, 0]]), (map) => map.set('true', 1)],
  [new Set([1]), (set) => set.add('1')],
])("a listener's patch tells a string key from one that looks like it: %o", (collection, change) => {
  const [a] = replicas({ collection });
  let mirror = clone(a.value);
  a.subscribe((patch) => (mirror = apply(mirror, asStrict(patch))));
  const delta = a.edit((draft) => void change(draft.collection));
  expect(mirror).toEqual(a.value);
  a.reverse(delta);
  expect(mirror).toEqual({ collection });
});

test('a watcher hears of every change, even one that leaves the value as it was', () => {
  const [a, b] = replicas({ n: 0 });
  const lost = a.edit((draft) => (draft.n = 1));
  let calls = 0;
  const stop = b.watch(() => calls++);
  b.edit((draft) => (draft.n = 2));
  b.applyDelta(lost);
  b.applyDelta(lost);
  stop();
  b.edit((draft) => (draft.n = 3));
  expect(calls).toBe(2);
});

test('a key proves its run, and stays in snapshots and out of deltas', () => {
  const [a, b] = replicas({ n: 0 });
  const delta = a.edit((draft) => draft.n++);
  const [[actor, key]] = Object.entries(a.keys());
  expect([actorOf('a', key), a.version()]).toEqual([actor, { [actor]: 1 }]);
  b.merge(a);
  expect(JSON.stringify([delta, b, a.blank()])).not.toContain(key);
  expect(Replica.fromJSON(sent(a)).keys()).toEqual(a.keys());
});

test('among many writers a delta stays small, and all converge in any order', () => {
  const random = seeded(1);
  const peers = Array.from(
    { length: 40 },
    (_, index) => new Replica({ text: new Text(), list: [], n: 0 }, `p${index}`),
  );
  const archive = [];
  for (let round = 0; round < 5; round++) {
    const deltas = peers.map((peer) =>
      peer.edit(({ text, list }) => {
        text.insert(random.below(text.length + 1), 'x');
        if (list.length && random.chance(0.5)) list[random.below(list.length)].n++;
        else list.splice(random.below(list.length + 1), 0, { n: round });
      }),
    );
    for (const peer of peers) for (const delta of random.shuffled(deltas)) peer.applyDelta(delta);
    random.pick(peers).compact();
    archive.push(...deltas);
  }
  const late = new Replica({ text: new Text(), list: [], n: 0 }, 'late');
  for (const delta of random.shuffled(archive)) late.applyDelta(delta);
  for (const peer of peers) expect(peer.value).toEqual(late.value);
  expect([late.pending, late.value.text.length]).toEqual([0, 200]);
  expect(Math.max(...archive.map(({ actors }) => actors.length))).toBeLessThan(12);
}, 60_000);
