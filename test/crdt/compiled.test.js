import { apply, model } from 'deep';
import { Counter, LWW, LWWMap, ORSet, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { replicas, sent, synced, thrown } from './support.js';

const { board, holder } = compile(`
  import { model } from 'deep/macro';
  import type { Counter, LWW, LWWMap, ORSet, Text } from 'deep/crdt';

  interface Task {
    /** @deep key */
    id: string;
    state: 'open' | 'done';
    due?: Date;
    /** @deep ignore */
    isSelected?: boolean;
  }
  interface Board {
    /** @deep readonly */
    id: number;
    tasks: Task[];
    notes: Text;
    shape: { kind: 'circle'; radius: number } | { kind: 'box'; width: number; height: number };
    contact: { email: string; name?: string } | { phone: string; name?: string };
    range: [number, string];
    scores: Map<number, number>;
    tags: Set<string>;
    names: Record<string, string>;
    extra?: unknown;
  }
  export const board = model<Board>();
  export const holder = model<{
    text: Text;
    list: { hits: Counter; owner: LWW<string>; tags: ORSet<number>; prices: LWWMap<string, number> }[];
  }>();
`);

const options = { model: board };
const initial = () => ({
  id: 1,
  tasks: [{ id: 'a', state: 'open' }],
  notes: new Text(),
  shape: { kind: 'circle', radius: 1 },
  contact: { email: 'a@example.com' },
  range: [1, 'a'],
  scores: new Map(),
  tags: new Set(),
  names: { a: 'Ann' },
});

describe('a replica with a compiled model', () => {
  test('merges the edits that its type allows, and reports patches that the model applies', () => {
    const [a, b] = replicas(initial(), options);
    let mirror = board.clone(b.value);
    b.subscribe((patch) => (mirror = board.apply(mirror, patch)));
    a.edit((draft) => {
      draft.tasks.unshift({ id: 'b', state: 'open', due: new Date(1), isSelected: true });
      draft.notes.insert(0, 'hi');
      draft.range[0] = 2;
      draft.scores.set(1, 1);
      draft.contact.name = 'Ann';
      delete draft.names.a;
    });
    b.edit((draft) => {
      draft.tasks[0].state = 'done';
      draft.range[1] = 'b';
      draft.tags.add('x');
      draft.contact.email = 'b@example.com';
      draft.extra = { any: [1] };
    });
    a.merge(b);
    b.merge(a);
    const expected = {
      ...initial(),
      tasks: [
        { id: 'b', state: 'open', due: new Date(1) },
        { id: 'a', state: 'done' },
      ],
      notes: new Text('hi'),
      contact: { email: 'b@example.com', name: 'Ann' },
      range: [2, 'b'],
      scores: new Map([[1, 1]]),
      tags: new Set(['x']),
      names: {},
      extra: { any: [1] },
    };
    for (const value of [b.value, mirror, Replica.fromJSON(sent(a), options).value])
      expect(value).toEqual(expected);
    expect(a.value.tasks[0].isSelected).toBe(true);
  });

  test.each([
    ['INVALID_VALUE', '/tasks/0/state', (draft) => (draft.tasks[0].state = 'lost')],
    ['INVALID_VALUE', '/tasks/', (draft) => draft.tasks.push({ id: 'b' })],
    ['INVALID_VALUE', '/notes', (draft) => (draft.notes = 'plain')],
    ['INVALID_VALUE', '/shape', (draft) => (draft.shape.kind = 'box')],
    ['INVALID_VALUE', '/scores/x', (draft) => draft.scores.set('x', 1)],
    ['INVALID_VALUE', '/tags/1', (draft) => draft.tags.add(1)],
    ['INVALID_VALUE', '/names/b', (draft) => (draft.names.b = 1)],
    ['UNKNOWN_PATH', '/shape/width', (draft) => (draft.shape.width = 1)],
    ['UNKNOWN_PATH', '/isAdmin', (draft) => (draft.isAdmin = true)],
    ['REQUIRED', '/tasks/0/state', (draft) => delete draft.tasks[0].state],
    ['READONLY', '/id', (draft) => draft.id++],
  ])('refuses an edit and a delta with %s at %s', (code, path, change) => {
    const [a] = replicas(initial(), options);
    const before = a.value;
    const delta = Replica.fromJSON(sent(a), { nodeId: 'lax' }).edit(change);
    for (const action of [() => a.edit(change), () => a.applyDelta(delta)]) {
      expect(thrown(action)).toMatchObject({ code, message: expect.stringContaining(`"${path}`) });
      expect(a.value).toBe(before);
    }
  });

  test('refuses an initial value that its type does not allow', () => {
    const error = thrown(() => new Replica({ ...initial(), range: [1, 2] }, 'a', options));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', message: expect.stringContaining('"/range/1"') });
  });

  test('never mixes two members of a union', () => {
    const [a, b] = replicas(initial(), options);
    a.edit(({ shape, contact }) => {
      Object.assign(shape, { kind: 'box', radius: undefined, width: 2, height: 3 });
      Object.assign(contact, { email: undefined, phone: '1' });
    });
    b.edit(({ shape, contact }) => [shape.radius++, (contact.email = 'b@example.com')]);
    const { shape, contact } = synced(a, b);
    expect([shape, contact]).toEqual([{ kind: 'box', width: 2, height: 3 }, { phone: '1' }]);
  });

  test('takes a patch, through either engine', () => {
    const after = {
      ...initial(),
      tasks: [{ id: 'b', state: 'done' }, ...initial().tasks],
      tags: new Set(['x']),
    };
    for (const applyTo of [apply, board.apply]) {
      const [a] = replicas(initial(), options);
      a.edit((draft) => applyTo(draft, board.diff(initial(), after)));
      expect(a.value).toEqual(after);
    }
  });

  test('opens a snapshot of an older type once its value has been edited to fit', () => {
    const [a] = replicas(initial(), options);
    const old = Replica.fromJSON(sent(a), { model: model({ keys: { '/tasks': 'id' } }) });
    old.edit((draft) => draft.tasks.push({ id: 'b', isDone: true }));
    expect(thrown(() => Replica.fromJSON(sent(old), options)).code).toBe('INVALID_VALUE');
    old.edit((draft) => (draft.tasks[1] = { id: 'b', state: 'done' }));
    const migrated = Replica.fromJSON(sent(old), options);
    migrated.edit((draft) => (draft.tasks[1].state = 'open'));
    expect(migrated.value.tasks[1]).toEqual({ id: 'b', state: 'open' });
  });
});

test('compiled routines work on values that hold the convergent types', () => {
  const a = {
    text: new Text('a'),
    list: [{ hits: new Counter(), owner: new LWW('Ann'), tags: new ORSet([1]), prices: new LWWMap() }],
  };
  for (const change of [
    ({ text }) => text.insert(0, 'b'),
    ({ list }) => list[0].hits.increment(),
    ({ list }) => list[0].owner.set('Bo'),
    ({ list }) => list[0].tags.delete(1),
    ({ list }) => list[0].prices.set('x', 1),
  ]) {
    const b = holder.clone(a);
    expect(holder.equal(a, b)).toBe(true);
    change(b);
    expect(holder.equal(a, b)).toBe(false);
    expect(sent(holder.apply(holder.clone(a), holder.diff(a, b)))).toEqual(sent(b));
  }
});
