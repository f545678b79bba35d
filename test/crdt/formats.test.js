import { readFileSync } from 'node:fs';
import { model } from 'deep';
import { Counter, decodeDelta, decodeSnapshot, LWW, LWWMap, ORSet, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { seeded } from './random.js';
import { dump, replicas, sent, synced, thrown } from './support.js';

const bytesOf = (name) => readFileSync(new URL(`../../fixtures/formats/${name}`, import.meta.url));
const sample = (name) => JSON.parse(bytesOf(name));
const snapshot = sample('replica-snapshot-v1.json');
const delta = sample('replica-delta-v1.json');

describe('version 1', () => {
  const initial = {
    title: 'Plan',
    draft: true,
    items: [
      { sku: 'a', count: 1 },
      { sku: 'b', count: 2 },
    ],
    notes: new Text('Hello'),
    hits: new Counter(1),
    tags: new ORSet(['x']),
    owner: new LWW({ name: 'Ann' }),
    prices: new LWWMap([['a', 1]]),
    seen: new Set([1]),
    byDay: new Map([[1, [1, 2]]]),
  };
  const final = {
    title: 'Plan B',
    items: [
      { sku: 'b', count: 3 },
      { sku: 'a', count: 1 },
      { sku: 'c', count: 0 },
    ],
    notes: new Text('> ello 😀'),
    hits: new Counter(-1),
    tags: new ORSet(['y']),
    owner: new LWW({ name: 'Bo' }),
    prices: new LWWMap([['b', 2n]]),
    seen: new Set([1, 2]),
    byDay: new Map([[1, [2]]]),
    due: new Date(0),
  };

  test('a delta applies to a replica of its initial value', () => {
    const replica = new Replica(initial, 'new', { model: model({ keys: { '/items': 'sku' } }) });
    replica.applyDelta(delta);
    expect(replica.value).toEqual(final);
  });

  test('a snapshot opens, and carries on', () => {
    const replica = Replica.fromJSON(snapshot);
    expect([replica.nodeId, replica.pending, replica.value]).toEqual(['ann', 1, final]);
    replica.reverse(delta);
    expect(replica.value.title).toBe('Plan');
  });

  test('a snapshot merges with replicas that have an id, and have compacted', () => {
    const options = {
      id: 'plan',
      model: model({ keys: { '/items': 'sku' } }),
      defaults: { '/items/*/note': '' },
    };
    const fresh = new Replica({ ...initial, labels: [] }, 'new', options);
    fresh.edit((draft) => draft.labels.push('x'));
    fresh.compact();
    const items = final.items.map((item) => ({ ...item, note: '' }));
    expect(synced(fresh, Replica.fromJSON(snapshot, options))).toEqual({ ...final, items, labels: ['x'] });
  });

  test('it is still what a replica without an id writes, until it compacts', () => {
    const replica = Replica.fromJSON(snapshot);
    const written = [replica.edit((draft) => (draft.title = 'C')), replica.reverse(delta), replica.toJSON()];
    expect(written.map(({ version }) => version)).toEqual([1, 1, 1]);
  });

  test('a later version is refused by name', () => {
    expect(thrown(() => Replica.fromJSON({ ...snapshot, version: 3 })).code).toBe('UNSUPPORTED_VERSION');
    const error = thrown(() => Replica.fromJSON(snapshot).applyDelta({ ...delta, version: 3 }));
    expect(error.code).toBe('UNSUPPORTED_VERSION');
  });
});

describe('version 2', () => {
  const final = {
    title: 'Final',
    tasks: [{ id: 'b', text: new Text('two'), rank: 0 }],
    notes: new Text('Jello world 😀'),
    hits: new Counter(5),
    settings: { theme: 'dark', size: 12 },
    labels: ['y'],
    log: Array.from({ length: 120 }, (_, index) => `line ${index}`).join('\n'),
  };

  test('a delta applies to a replica with its id', () => {
    const replica = new Replica({}, 'new', { id: 'board' });
    replica.applyDelta(sample('replica-delta-v2.json'));
    expect(replica.value).toEqual(final);
  });

  test('a snapshot opens, as JSON and as bytes, and takes a delta as bytes', () => {
    for (const saved of [
      sample('replica-snapshot-v2.json'),
      decodeSnapshot(bytesOf('replica-snapshot-v2.bin')),
    ]) {
      const replica = Replica.fromJSON(saved);
      expect([replica.id, replica.nodeId, replica.value]).toEqual(['board', 'ann', final]);
      replica.applyDelta(decodeDelta(bytesOf('replica-delta-v2.bin')));
      expect(replica.value.notes.toString()).toBe('Jello world 😀!');
    }
  });

  test('a compacted snapshot without an id merges with a replica of its initial value', () => {
    const restored = Replica.fromJSON(sample('replica-snapshot-v2-without-id.json'));
    expect(synced(new Replica({ n: 0, text: new Text('abc') }, 'new'), restored)).toEqual({
      n: 1,
      text: new Text('bc'),
    });
  });
});

describe('malformed input', () => {
  const blank = () =>
    Replica.fromJSON({
      ...snapshot,
      pending: [],
      history: { ...delta, steps: '', numbers: [], text: '', values: [] },
    });

  test.each([null, 5, '{}', [], {}, { version: 1 }])('%j is neither a delta nor a snapshot', (data) => {
    expect(thrown(() => blank().applyDelta(data)).code).toBe('INVALID_DELTA');
    expect(thrown(() => Replica.fromJSON(data)).code).toBe('INVALID_SNAPSHOT');
  });

  test('a snapshot that is cut short or altered is refused', () => {
    const text = JSON.stringify(snapshot);
    const broken = [
      text.slice(0, -9),
      text.replace('"Plan"', '"Flan"'),
      { ...snapshot, history: snapshot.pending[0] },
    ];
    for (const json of broken) expect(thrown(() => Replica.fromJSON(json)).code).toBe('INVALID_SNAPSHOT');
  });

  test.each([
    ['"name"', '"__proto__"'],
    ['"inner"', '"__proto__"'],
  ])("a delta can't reach a prototype through %s", (name, replacement) => {
    const [a, b] = replicas({});
    const text = JSON.stringify(a.edit((draft) => (draft.name = { inner: { polluted: true } })));
    expect(thrown(() => b.applyDelta(JSON.parse(text.replace(name, replacement)))).code).toBe(
      'INVALID_DELTA',
    );
    b.applyDelta(JSON.parse(text.replace('"name"', '"constructor"').replace('"inner"', '"prototype"')));
    expect(Object.keys(b.value)).toEqual(['constructor']);
    expect({}.polluted).toBeUndefined();
  });

  test("a bad delta that waits doesn't keep out the good one with its id", () => {
    const [a, b] = replicas({ n: 0 });
    const [first, second] = [1, 2].map((n) => a.edit((draft) => (draft.n = n)));
    for (const each of [{ ...second, values: ['__proto__', 2] }, second, first]) b.applyDelta(each);
    expect([b.value.n, b.pending]).toEqual([2, 0]);
  });

  test('an undo of half an operation leaves nothing behind that refuses the whole one', () => {
    const [a, b] = replicas({});
    const made = a.edit((draft) => (draft.nested = [[], []]));
    const undone = a.reverse(made);
    b.applyDelta(made);
    const half = { ...undone, numbers: undone.numbers.with(-2, 1) };
    expect(thrown(() => b.applyDelta(half)).code).toBe('INVALID_DELTA');
    b.applyDelta(undone);
    expect(b.value).toEqual({});
  });

  test('a write from the end of time can still be overwritten', () => {
    const [, b, c] = replicas({ n: 0 });
    const last = sent(new Replica({ n: 0 }, 'a', { now: () => 8.64e15 }).edit((draft) => (draft.n = 1)));
    const at = last.numbers.indexOf(8.64e15);
    const beyond = { ...last, numbers: last.numbers.with(at, Number.MAX_SAFE_INTEGER) };
    expect(thrown(() => b.applyDelta(beyond)).code).toBe('INVALID_DELTA');
    b.applyDelta({ ...last, numbers: last.numbers.with(at + 1, 2 ** 32 - 1) });
    b.edit((draft) => (draft.n = 2));
    expect(synced(c, b).n).toBe(2);
  });

  test('a value that nests without end is refused', () => {
    const [a, b] = replicas({});
    const deep = JSON.parse(`${'{"a":'.repeat(20_000)}1${'}'.repeat(20_000)}`);
    const bad = { ...a.edit((draft) => (draft.n = 1)), values: ['n', deep] };
    expect(thrown(() => b.applyDelta(bad)).code).toBe('LIMIT_EXCEEDED');
  });

  test('a damaged delta is refused whole, or applied as any replica would', () => {
    const random = seeded(1);
    const junk = [
      null,
      -1,
      0,
      1,
      2,
      1e15,
      0.5,
      '',
      'x',
      '"a"',
      '__proto__',
      [],
      {},
      ['text', 1],
      ['value', { $no: 1 }],
    ];
    const damage = (list, replacement) => list.toSpliced(random.below(list.length), 1, replacement);
    let refusals = 0;
    for (let run = 0; run < 1000; run++) {
      const changes = random.pick([
        () => ({ numbers: damage(delta.numbers, random.pick([random.below(12), random.pick(junk)])) }),
        () => ({ values: damage(delta.values, random.pick(junk)) }),
        () => ({ actors: damage(delta.actors, random.pick(junk)) }),
        () => ({ steps: damage([...delta.steps], random.pick(delta.steps)).join('') }),
        () => ({ text: damage(delta.text.split(''), random.pick(['x', '\ud83d'])).join('') }),
      ])();
      const replica = blank();
      const before = replica.value;
      replica.subscribe(() => {});
      try {
        replica.applyDelta({ ...delta, ...changes });
      } catch (error) {
        refusals++;
        expect(error.code, error.stack).toMatch(/^INVALID_(DELTA|ENCODING)$/);
        expect(replica.value).toBe(before);
        expect(replica.version()).toEqual({});
        replica.applyDelta(delta);
        expect(replica.value.notes.toString()).toBe('> ello 😀');
      }
      replica.edit((draft) => (draft.fresh = run));
      expect(dump(Replica.fromJSON(sent(replica)).value)).toBe(dump(replica.value));
    }
    expect(refusals).toBeGreaterThan(500);
  });
});
