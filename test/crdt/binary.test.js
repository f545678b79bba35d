import { decodeDelta, decodeSnapshot, encodeDelta, encodeSnapshot, Counter, Replica, Text } from 'deep/crdt';
import { expect, test } from 'vitest';
import { seeded } from './random.js';
import { replicas, sent, thrown } from './support.js';

const overWire = (delta) => decodeDelta(encodeDelta(delta));
const typed = (replica, text) => replica.edit((draft) => draft.text.insert(draft.text.length, text));

test('a keystroke takes about 20 bytes, however long the node id', () => {
  const replica = new Replica({ text: new Text() }, crypto.randomUUID());
  typed(replica, 'x'.repeat(100_000));
  expect(encodeDelta(typed(replica, 'y')).length).toBeLessThanOrEqual(20);
});

test("deltas that come before their run's first wait, also in a snapshot, and can be reversed", () => {
  const [a, b] = replicas({ text: new Text() });
  const [first, ...later] = ['\ufeffa', 'é', '😀'].map((text) => overWire(typed(a, text)));
  for (const delta of later.toReversed()) b.applyDelta(delta);
  const restored = Replica.fromJSON(decodeSnapshot(encodeSnapshot(b.toJSON())));
  expect(restored.pending).toBe(2);
  restored.applyDelta(first);
  expect([restored.value, restored.version()]).toEqual([a.value, a.version()]);
  restored.reverse(later[0]);
  expect(restored.value.text.toString()).toBe('\ufeffa😀');
});

test('a server learns the whole name of an author, or else that history is missing', () => {
  const [a, server] = replicas({ text: new Text() });
  const [first, second] = ['a', 'b'].map((text) => overWire(typed(a, text)));
  const authors = [];
  const options = { each: (actor) => authors.push(actor) };
  expect(thrown(() => server.applyDelta(second, options)).code).toBe('MISSING_HISTORY');
  for (const delta of [first, second]) server.applyDelta(delta, options);
  expect(authors).toEqual([...Object.keys(a.version()), ...Object.keys(a.version())]);
});

test("another document's delta is refused", () => {
  const other = new Replica({ text: new Text('other') }, 'a');
  const [replica] = replicas({ text: new Text() });
  for (const text of 'ab')
    expect(thrown(() => replica.applyDelta(overWire(typed(other, text)))).code).toBe('DIFFERENT_ORIGIN');
});

test('extreme numbers, odd strings and long repeats survive', () => {
  const a = new Replica({ hits: new Counter(), text: new Text() }, 'a\ud800', { now: () => 8.64e15 });
  for (const amount of [Number.MAX_SAFE_INTEGER, -Number.MAX_SAFE_INTEGER, -64, 63, -4])
    a.edit((draft) => draft.hits.increment(amount));
  a.edit((draft) => Object.assign(draft, { half: '\udc00', big: 2n ** 70n, bytes: new Uint8Array(3) }));
  typed(a, 'ab'.repeat(500_000));
  const bytes = encodeSnapshot(a.toJSON());
  expect(bytes.length).toBeLessThan(5000);
  expect(thrown(() => decodeSnapshot(bytes, { maxBytes: 900_000 })).code).toBe('LIMIT_EXCEEDED');
  expect(encodeSnapshot(a.toJSON(), { compress: false }).length).toBeGreaterThan(1_000_000);
  expect(decodeSnapshot(bytes.buffer)).toEqual(sent(a));
});

test('bytes of the wrong kind or version are refused by name', () => {
  const [a] = replicas({ text: new Text() });
  const [delta, snapshot] = [encodeDelta(typed(a, 'a')), encodeSnapshot(a.toJSON())];
  expect(thrown(() => decodeDelta(snapshot)).code).toBe('INVALID_DELTA');
  expect(thrown(() => decodeSnapshot(delta)).code).toBe('INVALID_SNAPSHOT');
  expect(thrown(() => decodeDelta(delta.with(0, 32))).code).toBe('UNSUPPORTED_VERSION');
  expect(thrown(() => decodeDelta(Buffer.from('{"version":1}'))).message).toContain('JSON');
  expect(thrown(() => decodeDelta('text')).code).toBe('INVALID_ARGUMENT');
  expect(thrown(() => a.applyDelta(delta)).message).toContain('decodeDelta');
  expect(thrown(() => Replica.fromJSON(snapshot)).message).toContain('decodeSnapshot');
  expect(thrown(() => decodeDelta(Uint8Array.of(0x18, 255, 255, 255, 127, 0, 0, 0, 0))).message).toContain(
    'claims to hold',
  );
});

test('a snapshot that is cut short or damaged is refused', () => {
  const random = seeded(1);
  const [a] = replicas({ text: new Text() });
  for (const length of [5, 2000]) {
    typed(a, Array.from({ length }, () => random.pick([...'abcdefgh '])).join(''));
    const bytes = encodeSnapshot(a.toJSON());
    for (let run = 0; run < 200; run++) {
      const at = 1 + random.below(bytes.length - 1);
      const broken = run % 2 ? bytes.subarray(0, at) : bytes.with(at, bytes[at] ^ (1 << random.below(8)));
      expect(thrown(() => Replica.fromJSON(decodeSnapshot(broken))).code).toBe('INVALID_SNAPSHOT');
    }
  }
});

test.each([[{}], [{ id: 'doc' }]])(
  'a damaged delta with holes and undos is refused whole, or leaves a replica that works, with %j',
  (options) => {
    const random = seeded(2);
    const initial = { text: new Text('Hello'), list: [{ n: 1 }], hits: new Counter() };
    const [a, b] = replicas(initial, options);
    const edits = [
      (draft) => draft.list.push({ text: new Text('abc'), n: 1 }),
      (draft) => [draft.text.insert(2, 'xyz').delete(1, 3), draft.hits.increment(), draft.list[1].n++],
      (draft) => [draft.list[1].text.delete(0, 1), draft.list.shift(), draft.hits.increment()],
      (draft) => draft.list.pop(),
    ].map((change) => a.edit(change));
    b.merge(a);
    b.compact();
    for (const delta of edits.slice(2).reverse()) b.applyDelta(a.reverse(delta));
    const bytes = encodeDelta(b.deltaSince({}));
    for (let run = 0; run < 300; run++) {
      const replica = new Replica(initial, 'c', options);
      const [value, version] = [replica.value, replica.version()];
      try {
        const at = random.below(bytes.length);
        replica.applyDelta(decodeDelta(bytes.with(at, bytes[at] ^ (1 << random.below(8)))));
      } catch (error) {
        expect(error.code, error.stack).toMatch(
          /^(INVALID_|DIFFERENT_ORIGIN|UNSUPPORTED_VERSION|INCOMPATIBLE|COMPACTED)/,
        );
        expect(replica.value).toBe(value);
        expect(replica.version()).toEqual(version);
        replica.applyDelta(decodeDelta(bytes));
        expect(replica.value).toEqual(a.value);
      }
      replica.compact();
      expect(Replica.fromJSON(sent(replica)).value).toEqual(replica.value);
    }
  },
  60_000,
);
