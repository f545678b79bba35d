import { execFileSync } from 'node:child_process';
import { apply, asStrict, clone, model } from 'deep';
import { Counter, LWW, LWWMap, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { replicas, sent, synced, thrown } from './support.js';

const SECRET = 'hunter2';

describe.each([[{}], [{ id: 'doc' }]])('compact() with the options %j', (options) => {
  test.each([
    ['numbers', 0, (draft, name, n) => (draft[name] = n)],
    ['Counters', new Counter(), (draft, name) => draft[name].increment()],
    ['objects', { n: 0 }, (draft, name, n) => (draft[name] = { n })],
  ])('leaves under 2 KB of two peers taking turns at two %s', (_, start, change) => {
    const [a, b] = replicas({ x: start, y: start }, options);
    for (let n = 0; n < 2000; n++) {
      const [writer, reader] = n % 3 ? [a, b] : [b, a];
      reader.applyDelta(writer.edit((draft) => void change(draft, n % 2 ? 'x' : 'y', n)));
    }
    a.compact();
    expect(JSON.stringify(a).length).toBeLessThan(2000);
    expect(Replica.fromJSON(sent(a)).value).toEqual(b.value);
  });

  const start = () => ({ text: new Text(), title: '', tasks: [], owner: new LWW(''), prices: new LWWMap() });
  test.each([
    ['typed text', (d) => d.text.insert(0, `a${SECRET}b`), (d) => d.text.delete(1, SECRET.length)],
    ['a field', (d) => (d.title = SECRET), (d) => (d.title = 'b')],
    ['a removed field', (d) => (d.more = SECRET), (d) => delete d.more],
    ['an LWW', (d) => d.owner.set(SECRET), (d) => d.owner.set('b')],
    ['an LWWMap', (d) => d.prices.set('a', SECRET), (d) => d.prices.delete('a')],
    ['a removed element', (d) => d.tasks.push({ title: SECRET }), (d) => d.tasks.pop()],
    [
      'a field that an element came with',
      (d) => d.tasks.push({ title: SECRET }),
      (d) => (d.tasks[0].title = 'b'),
    ],
    [
      'text that an element came with',
      (d) => d.tasks.push(new Text(`${SECRET}!`)),
      (d) => d.tasks[0].delete(0, SECRET.length),
    ],
    [
      'text typed in a removed element',
      (d) => d.tasks.push(new Text()),
      (d) => d.tasks[0].insert(0, SECRET),
      (d) => d.tasks.pop(),
    ],
  ])('drops %s, and another peer can still undo that', (_, ...changes) => {
    const [a, b, c] = replicas(start(), options);
    for (const change of changes.slice(0, -1)) a.edit((draft) => void change(draft));
    b.merge(a);
    const before = b.value;
    const last = b.edit((draft) => void changes.at(-1)(draft));
    a.applyDelta(last);
    a.compact();
    c.merge(a);
    expect(JSON.stringify([a, c])).not.toContain(SECRET);
    expect(c.value).toEqual(b.value);

    let mirror = clone(c.value);
    c.subscribe((patch) => (mirror = apply(mirror, asStrict(patch))));
    const undone = sent(b.reverse(last));
    for (const replica of [a, c]) replica.applyDelta(undone);
    expect([a.value, c.value, mirror]).toEqual([before, before, before]);

    a.applyDelta(b.reverse(undone));
    a.compact();
    expect(JSON.stringify(a)).not.toContain(SECRET);
  });

  test('drops what the initial value had, and what was undone', () => {
    const [a, b] = replicas({ text: new Text(`a${SECRET}`), title: SECRET, list: [SECRET] }, options);
    a.edit((draft) => [draft.text.delete(1, SECRET.length), (draft.title = ''), draft.list.pop()]);
    a.reverse(a.edit((draft) => [draft.text.insert(0, SECRET), (draft.title = SECRET)]));
    a.compact();
    expect(JSON.stringify(a)).not.toContain(SECRET);
    expect(synced(Replica.fromJSON(sent(a)), b)).toEqual({ text: new Text('a'), title: '', list: [] });
  });

  test('a peer that was offline throughout merges both ways, with its insertions in place', () => {
    const [a, b] = replicas({ text: new Text(), list: [], hits: new Counter() }, options);
    a.edit((draft) => [
      draft.text.insert(0, 'one two three'),
      draft.list.push(1, 2, 3),
      draft.hits.increment(5),
    ]);
    b.merge(a);
    b.edit((draft) => [draft.text.insert(5, 'X'), draft.list.splice(2, 0, 'X')]);
    a.edit((draft) => [draft.text.delete(3, 4), draft.list.splice(1, 1), draft.hits.increment(2)]);
    a.compact();
    a.edit((draft) => draft.text.insert(0, '> '));
    a.compact();
    expect(synced(b, Replica.fromJSON(sent(a)))).toEqual({
      text: new Text('> oneX three'),
      list: [1, 'X', 3],
      hits: new Counter(7),
    });
  });

  test('edits to a dropped element are kept, and come back with it', () => {
    const [a, b, c] = replicas({ tasks: [] }, options);
    a.edit((draft) => draft.tasks.push({ notes: new Text('a') }));
    b.merge(a);
    const removal = a.edit((draft) => draft.tasks.pop());
    c.merge(a);
    c.compact();
    c.applyDelta(b.edit((draft) => draft.tasks[0].notes.insert(1, 'b')));
    c.compact();
    c.applyDelta(a.reverse(removal));
    expect(c.value.tasks).toEqual([{ notes: new Text('ab') }]);
  });

  test('undoing a compacted delta is refused, and a later one can be undone', () => {
    const [a] = replicas({ n: 0 }, options);
    const early = a.edit((draft) => (draft.n = 1));
    a.compact();
    expect(thrown(() => a.reverse(early))).toMatchObject({
      code: 'NOT_REVERSIBLE',
      message: expect.stringContaining('compacted'),
    });
    a.reverse(a.edit((draft) => (draft.n = 2)));
    expect(a.value.n).toBe(1);
  });

  test('a compacted delta waits for the writes that explain its holes', () => {
    const [a, b, c] = replicas({ n: 0 }, options);
    const overwritten = a.edit((draft) => (draft.n = 1));
    b.applyDelta(overwritten);
    a.applyDelta(b.edit((draft) => (draft.n = 2)));
    a.compact();
    const withoutA = Object.fromEntries(
      Object.entries(a.version()).filter(([actor]) => !actor.startsWith('a@')),
    );
    expect([c.applyDelta(a.deltaSince(withoutA)), c.pending]).toEqual([false, 1]);
    expect(a.deltaSince({}, { each: (actor) => !actor.startsWith('b@') }).steps).not.toContain('_');
  });

  test('its start alone has no value until the rest arrives', () => {
    const [a] = replicas({ n: 0 }, options);
    a.edit((draft) => (draft.n = 1));
    a.compact();
    const server = Replica.fromJSON(sent(a.blank()));
    expect(thrown(() => server.value).code).toBe('MISSING_HISTORY');
    server.applyDelta(sent(a.deltaSince(server.version())));
    expect(server.value).toEqual({ n: 1 });
  });
});

test('compact() keeps the value, its ignored fields and what is pending', () => {
  const [a, b] = replicas({ item: { n: 0, open: false } }, { model: model({ ignore: ['/item/open'] }) });
  a.edit((draft) => Object.assign(draft.item, { n: 1, open: true }));
  const [first, second] = [2, 3].map((m) => b.edit((draft) => (draft.item.m = m)));
  a.applyDelta(second);
  const { value } = a;
  a.compact();
  expect(a.value).toBe(value);
  a.applyDelta(first);
  expect(a.value.item).toEqual({ n: 1, m: 3, open: true });
  expect(thrown(() => a.edit(() => a.compact())).code).toBe('EDIT_IN_PROGRESS');
});

test("an undo that doesn't carry what was dropped is refused, until a replica that has it passes it on", () => {
  const [a, b, c] = replicas({ n: 0 });
  const written = a.edit((draft) => (draft.n = 1));
  for (const replica of [b, c]) replica.applyDelta(written);
  b.compact();
  const bare = { ...a.reverse(written), restores: undefined };
  expect(thrown(() => b.applyDelta(bare)).code).toBe('COMPACTED');
  c.applyDelta(bare);
  expect(synced(b, c).n).toBe(0);
});

describe('a compacted delta and a compiled model', () => {
  const { board } = compile(`
    import { model } from 'deep/macro';
    export const board = model<{
      /** @deep readonly */
      id: number;
      people: ({ email: string; age: number } | { phone: string; age: number })[];
    }>();
  `);
  const compactedAfter = (...changes) => {
    const lax = new Replica({ id: 1, people: [] }, 'lax');
    for (const change of changes) lax.edit((draft) => void change(draft));
    lax.compact();
    return sent(lax.deltaSince({}));
  };
  const strict = () => new Replica({ id: 1, people: [] }, 'strict', { model: board });
  const add = (draft) => draft.people.push({ phone: '1', age: 1 });
  const birthday = (draft) => draft.people[0].age++;

  test('a member of a union with holes is known again', () => {
    const replica = strict();
    replica.applyDelta(compactedAfter(add, birthday));
    replica.edit(birthday);
    expect(replica.value.people).toEqual([{ phone: '1', age: 3 }]);
    expect(thrown(() => replica.edit((draft) => (draft.people[0].age = 'old'))).code).toBe('INVALID_VALUE');
  });

  test.each([
    ['INVALID_VALUE', [add, (draft) => (draft.people[0].age = 'old')]],
    ['INVALID_VALUE', [(draft) => draft.people.push({ phone: 1, age: 1 }), birthday]],
    ['READONLY', [(draft) => draft.id++]],
  ])('holes hide no %s', (code, changes) => {
    const replica = strict();
    expect(thrown(() => replica.applyDelta(compactedAfter(...changes))).code).toBe(code);
    expect(replica.version()).toEqual({});
  });

  test('a hole that nothing covers is refused', () => {
    const delta = compactedAfter(add, birthday);
    const values = delta.values.map((value) => (value?.phone ? { ...value, phone: ['gone', 0] } : value));
    expect(thrown(() => strict().applyDelta({ ...delta, values })).message).toContain(
      'compaction has dropped',
    );
  });
});

test('after 200,000 edits the snapshot is under 2 KB, and memory falls too', () => {
  const script = `
    import { Replica } from 'deep/crdt';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const replica = new Replica({ x: 0, y: 0 }, 'a');
    const empty = heap();
    for (let n = 1; n <= 200_000; n++) replica.edit((draft) => void (draft[n % 2 ? 'x' : 'y'] = n));
    const full = heap();
    replica.compact();
    console.log(JSON.stringify({ kept: (heap() - empty) / (full - empty), size: JSON.stringify(replica).length }));`;
  const { kept, size } = JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script]),
  );
  expect(size).toBeLessThan(2000);
  expect(kept).toBeLessThan(0.05);
}, 120_000);
