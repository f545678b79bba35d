import { apply, clone, diff, equal, isEmpty, parsePatch, patched, reverse, stringifyPatch } from 'deep';
import { Clock, Counter, LWW, LWWMap, ORSet, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { seeded } from './random.js';
import { replicas, sent, synced, thrown } from './support.js';

const cases = [
  ['Text', () => new Text('ac'), (text) => text.insert(1, 'b'), (text) => text.delete(0, 1), 'bc'],
  ['Counter', () => new Counter(10), (counter) => counter.increment(5), (counter) => counter.decrement(), 14],
  ['LWW', () => new LWW({ a: 0 }), (lww) => lww.set({ b: 1 }), (lww) => lww.set({ c: 2 }), { c: 2 }],
  [
    'ORSet',
    () => new ORSet([1, 2]),
    (set) => set.add(1).add(3),
    (set) => set.delete(1) && set.delete(2),
    [1, 3],
  ],
  [
    'LWWMap',
    () => new LWWMap([['a', 0]]),
    (map) => map.set('a', 1).set('b', 1),
    (map) => map.set('c', 2).delete('a'),
    [
      ['b', 1],
      ['c', 2],
    ],
  ],
];

describe.each(cases)('%s', (_, make, first, second, expected) => {
  test('merges alone, with one made alike or with its clone', () => {
    for (const copy of [make, clone]) {
      const a = make();
      const b = copy(a);
      first(a);
      second(b);
      expect(sent(clone(a).merge(b).merge(b))).toEqual(expected);
      expect(sent(b.merge(a))).toEqual(expected);
      expect(sent(a)).not.toEqual(expected);
    }
  });

  test.each([
    ['the root', (value) => value, (root) => root],
    ['a deep field', (value) => ({ list: [new Map([[1, { value }]])] }), (root) => root.list[0].get(1).value],
  ])('merges as %s of a replica', (_place, wrap, unwrap) => {
    const [a, b] = replicas(wrap(make()));
    a.edit((draft) => first(unwrap(draft)));
    b.edit((draft) => second(unwrap(draft)));
    expect(sent(unwrap(synced(a, b)))).toEqual(expected);
    expect(sent(unwrap(Replica.fromJSON(sent(a)).value))).toEqual(expected);
    expect(thrown(() => make().merge(unwrap(a.value))).message).toContain('merge the replicas');
  });

  test('obeys the laws of clone, equal, diff and apply', () => {
    const a = new Replica({ value: make() }, 'a').value;
    const b = clone(a);
    expect(equal(a, b) && isEmpty(diff(a, b))).toBe(true);
    first(b.value);
    expect(equal(a, b)).toBe(false);
    expect(equal(a.value, make())).toBe(true);
    const patch = diff(a, b);
    expect(equal(patched(b, reverse(patch)), a)).toBe(true);
    expect(equal(apply(clone(a), parsePatch(stringifyPatch(patch))), b)).toBe(true);
  });
});

test('values that start differently merge too', () => {
  expect(new Counter(2).merge(new Counter(3)).value).toBe(5);
  expect([...new ORSet([1]).merge(new ORSet([2]))]).toEqual([1, 2]);
  expect(thrown(() => new Counter().merge(new Text())).code).toBe('INVALID_ARGUMENT');
});

test('an LWW that is alone writes by the clock that it is given', () => {
  const [late, early] = [9, 1].map((time) =>
    new LWW(0, { clock: new Clock('n', { now: () => time }) }).set(time),
  );
  expect(early.merge(late).value).toBe(9);
});

test('inside a value that is replaced whole, they are frozen too', () => {
  const { value } = new Replica(new LWW({ text: new Text('a') }), 'a');
  expect(thrown(() => value.value.text.insert(0, 'b')).code).toBe('IMMUTABLE');
});

test('members and keys are compared by value', () => {
  expect(new ORSet([{ a: 1, b: 2 }]).has({ b: 2, a: 1 })).toBe(true);
  const map = new LWWMap([[new Date(1), 'date']]).set(1, 'number').set('1', 'string');
  expect([map.size, map.get(new Date(1)), map.get(1), map.has(2)]).toEqual([3, 'date', 'number', false]);
});

describe('Text', () => {
  test.each([
    ['forward', (text, word) => [...word].forEach((letter, at) => text.insert(1 + at, letter))],
    ['backward', (text, word) => [...word].reverse().forEach((letter) => text.insert(1, letter))],
  ])('keeps whole the words that are typed %s at one place', (_, type) => {
    const words = ['one', 'TWO', '333'];
    const texts = words.map(() => new Text('[]'));
    texts.forEach((text, index) => type(text, words[index]));
    const merged = texts[0].merge(texts[1]).merge(texts[2]).toString();
    expect(merged.slice(1, -1).match(/.../g).sort()).toEqual(words.sort());
  });

  test('counts UTF-16 units and never splits a surrogate pair', () => {
    expect(new Text('a😀b').length).toBe(4);
    expect(`${new Text('a😀b').insert(2, 'x')}`).toBe('ax😀b');
    expect(`${new Text('a😀b').delete(2, 1)}`).toBe('ab');
    expect(`${new Text('a😀b').delete(0, 2)}`).toBe('b');
    expect(`${new Text(`a${'😀'.repeat(200)}`).delete(256, 1)}`).toBe(`a${'😀'.repeat(199)}`);
  });

  test('follows a string through thousands of edits, with undo back to the start', () => {
    const random = seeded(1);
    const [a, b] = replicas(new Text('start'));
    let expected = 'start';
    const deltas = Array.from({ length: 4000 }, (_, step) => {
      const index = random.below(expected.length + 1);
      const length = Math.min(random.below(3), expected.length - index);
      expected = `${expected.slice(0, index)}${step}${expected.slice(index + length)}`;
      return a.edit((text) => text.delete(index, length).insert(index, `${step}`));
    });
    for (const delta of deltas.toReversed()) b.applyDelta(delta);
    expect(`${Replica.fromJSON(sent(b)).value}`).toBe(expected);
    for (const delta of random.shuffled(deltas)) b.reverse(delta);
    expect(`${synced(a, b)}`).toBe('start');
  });

  test('stores typing as runs', () => {
    const [a] = replicas(new Text());
    for (let index = 0; index < 2000; index++) a.edit((text) => text.insert(index, 'x'));
    for (let index = 1999; index >= 1000; index--) a.edit((text) => text.delete(index, 1));
    expect(JSON.stringify(a).length).toBeLessThan(2300);
  });
});

test.each([
  () => new Text('ab').insert(3, 'x'),
  () => new Text('ab').insert(0.5, 'x'),
  () => new Text('ab').insert(0, 5),
  () => new Text('ab').insert(0, '\ud83d'),
  () => new Text('ab').delete(1, 2),
  () => new Text('ab').delete(1),
  () => new Counter().increment(0.5),
  () => new Counter(NaN),
  () => new ORSet(5),
  () => new LWWMap({ a: 1 }),
])('refuses %s', (action) => {
  expect(thrown(action).code).toBe('INVALID_ARGUMENT');
});
