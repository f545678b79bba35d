import { model, register } from 'deep';
import { Counter, LWWMap, Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { sent, synced, thrown } from './support.js';

const { first, second } = compile(`
  import { model } from 'deep/macro';
  import type { Text } from 'deep/crdt';

  interface Task {
    /** @deep key */
    id: string;
    done: boolean;
  }
  interface Board {
    title: string;
    tasks: Task[];
    archive: Task[];
    settings: { theme: string };
    contact: { email: string } | { phone: string };
  }
  interface Label {
    /** @deep key */
    name: string;
  }
  interface RankedTask extends Task {
    rank: number;
    labels: Label[];
  }
  export const first = model<Board>();
  export const second = model<{
    title: string;
    tasks: RankedTask[];
    archive: RankedTask[];
    settings: { theme: string; size: number; font?: string };
    contact: { email: string; verified?: boolean } | { phone: string };
    comments: string[];
    notes: Text;
    due?: Date;
  }>();
`);

const rebuilt = compile(`
  import { model } from 'deep/macro';

  interface Table<Row> {
    rows: Row[];
    byId: Map<number, Row>;
  }
  export const first = model<Table<{ name: string }>>();
  export const second = model<Table<{ name: string; note: string }>>();
  export const pinned = model<{
    /** @deep atomic */
    spot: { z?: number };
    rows: string[];
  }>();
`);

const id = 'board';
const oldValue = {
  title: 'Untitled',
  tasks: [{ id: 'a', done: false }],
  archive: [],
  settings: { theme: 'light' },
  contact: { email: 'e' },
};
const newValue = {
  ...oldValue,
  title: 'New board',
  tasks: [{ id: 'a', done: false, rank: 7, labels: [] }],
  settings: { theme: 'light', size: 12 },
  comments: [],
  notes: new Text('Hi'),
};
const defaults = { '/tasks/*/rank': 0, '/tasks/*/labels': [], '/archive/*/rank': 0, '/archive/*/labels': [] };

describe.each([
  ['compiled models', first, second],
  [
    'rules',
    model({ keys: { '/tasks': 'id', '/archive': 'id' } }),
    model({ keys: { '/tasks': 'id', '/archive': 'id', '/*/*/labels': 'name' } }),
  ],
])('two versions of an app, with %s', (_, oldModel, newModel) => {
  let time = 1000;
  const now = () => time++;
  const options = { id, now, model: newModel, defaults };
  const older = (nodeId = 'old') => new Replica(oldValue, nodeId, { id, now, model: oldModel });
  const newer = (nodeId = 'new') => new Replica(newValue, nodeId, options);

  test('apply the deltas of each other at once', () => {
    const [a, b] = [older(), newer()];
    const fromOld = sent(a.edit((draft) => draft.tasks.push({ id: 'b', done: true })));
    const fromNew = sent(b.edit((draft) => draft.notes.insert(2, '!')));
    expect([a.applyDelta(fromNew), b.applyDelta(fromOld)]).toEqual([true, true]);
    expect(b.value.tasks).toEqual([newValue.tasks[0], { id: 'b', done: true, rank: 0, labels: [] }]);
    expect(a.value).toEqual(b.value);
  });

  test("an old peer forwards what it doesn't know, and its edits leave that alone", () => {
    const [a, b, c] = [older(), newer('b'), newer('c')];
    b.edit((draft) => {
      Object.assign(draft.tasks[0], { rank: 3, labels: [{ name: 'x' }] });
      draft.settings.size = 20;
      draft.comments.push('hi');
    });
    a.merge(b);
    a.edit((draft) => {
      draft.tasks = draft.tasks.map((task) => ({ id: task.id, done: true }));
      draft.settings = { theme: 'dark' };
    });
    a.edit((draft) => draft.archive.push(draft.tasks[0]));
    a.compact();
    c.merge(Replica.fromJSON(sent(a), { model: oldModel }));
    const task = { id: 'a', done: true, rank: 3, labels: [{ name: 'x' }] };
    expect(c.value).toMatchObject({
      tasks: [task],
      archive: [task],
      settings: { theme: 'dark', size: 20 },
      comments: ['hi'],
    });
  });

  test('an object that an old peer replaced unawares gets the new fields from the initial value', () => {
    const [a, b] = [older(), newer()];
    a.edit((draft) => (draft.settings = { theme: 'dark' }));
    expect(synced(a, b).settings).toEqual({ theme: 'dark', size: 12 });
  });

  test('two new peers that each push to a new list keep both items', () => {
    const saved = older();
    saved.edit((draft) => draft.tasks.push({ id: 'b', done: false }));
    const b = Replica.fromJSON(sent(saved), { ...options, nodeId: 'b', initial: newValue });
    const c = Replica.fromJSON(sent(saved), {
      ...options,
      nodeId: 'c',
      defaults: { ...defaults, '/comments': [], '/notes': new Text(), '/settings/size': 12 },
    });
    for (const replica of [b, c]) {
      replica.edit((draft) => {
        draft.comments.push(replica.nodeId);
        draft.tasks[1].labels.push({ name: replica.nodeId });
      });
    }
    const { comments, tasks } = synced(b, c);
    expect([comments, tasks[1].labels]).toEqual([
      ['b', 'c'],
      [{ name: 'b' }, { name: 'c' }],
    ]);
  });

  test('a changed initial scalar converges, and never overwrites an edit', () => {
    expect(synced(older(), newer()).title).toBe('New board');
    const a = older();
    a.edit((draft) => (draft.title = 'Mine'));
    expect(synced(a, newer()).title).toBe('Mine');
  });

  test('a snapshot from before there was an id opens with one, and later deltas without one still apply', () => {
    const a = new Replica(oldValue, 'a', { model: oldModel });
    a.edit((draft) => (draft.tasks[0].done = true));
    const b = Replica.fromJSON(sent(a), { ...options, initial: newValue });
    b.applyDelta(sent(a.edit((draft) => (draft.settings.theme = 'dark'))));
    expect(synced(b, newer())).toMatchObject({
      tasks: [{ done: true, rank: 7 }],
      settings: { theme: 'dark', size: 12 },
    });
    expect(Replica.fromJSON(sent(b)).id).toBe(id);
  });

  test('a listener hears of the fields that another version brings', () => {
    const a = older();
    const paths = [];
    a.subscribe(({ ops }) => paths.push(...ops.map(({ path }) => path)));
    a.merge(newer());
    expect(paths).toEqual(expect.arrayContaining(['/title', '/comments', '/settings/size', '/tasks/0/rank']));
  });
});

describe('with a compiled model', () => {
  const older = () => new Replica(oldValue, 'old', { id, model: first });
  const newer = (given = defaults) => new Replica(newValue, 'new', { id, model: second, defaults: given });

  test('an old peer keeps optional fields, and edits a member of a union that has one', () => {
    const [a, b] = [older(), newer()];
    b.edit((draft) => Object.assign(draft, { due: new Date(1), contact: { email: 'f', verified: true } }));
    b.edit((draft) => (draft.settings.font = 'serif'));
    a.merge(b);
    a.edit((draft) => {
      draft.contact.email = 'g';
      draft.settings = { theme: 'dark' };
    });
    expect(synced(a, b)).toMatchObject({
      due: new Date(1),
      contact: { email: 'g', verified: true },
      settings: { font: 'serif' },
    });
  });

  test('an old peer adds the first element that gets a default of a later version', () => {
    const a = new Replica({ ...oldValue, tasks: [] }, 'old', { id, model: first });
    a.merge(new Replica({ ...newValue, tasks: [] }, 'new', { id, model: second, defaults }));
    a.edit((draft) => draft.tasks.push({ id: 'b', done: true }));
    expect(a.value.tasks).toEqual([{ id: 'b', done: true, rank: 0, labels: [] }]);
  });

  test('its own edits are still held to its type', () => {
    const a = older();
    a.merge(newer());
    expect(thrown(() => a.edit((draft) => (draft.typo = 1))).code).toBe('UNKNOWN_PATH');
    expect(
      thrown(() => a.edit((draft) => draft.tasks.push({ id: 'b', done: true, typo: 1 }))).message,
    ).toContain('/typo');
    expect(thrown(() => new Replica({ ...oldValue, typo: 1 }, 'a', { id, model: first })).message).toContain(
      '/typo',
    );
  });

  test('a required field without a value is refused by its path', () => {
    const [a, b] = [older(), newer({})];
    const delta = a.edit((draft) => draft.tasks.push({ id: 'b', done: true }));
    expect(thrown(() => b.applyDelta(delta)).message).toMatch(/"\/tasks\/.*"\/rank" is required/);
    expect(thrown(() => Replica.fromJSON(sent(a), { model: second, defaults })).message).toContain(
      '"/settings/size" is required, and must be number. If this version adds the field, give it a value in `defaults`',
    );
  });

  test.each([
    ['INVALID_VALUE', { '/tasks/*/rank': 'high' }],
    ['UNKNOWN_PATH', { '/task/*/rank': 0 }],
    ['UNKNOWN_PATH', { '/tasks/0/rank': 0 }],
    ['INVALID_ARGUMENT', { rank: 0 }],
    ['INVALID_ARGUMENT', { '/tasks/*': 0 }],
  ])('a bad default is refused with %s: %j', (code, given) => {
    expect(thrown(() => newer(given))).toMatchObject({
      code,
      message: expect.stringContaining(Object.keys(given)[0]),
    });
  });
});

describe.each([
  ['compiled models', rebuilt.first, rebuilt.second],
  ['no model', undefined, undefined],
])('an old peer with %s that rebuilds a collection from the fields it knows', (_, oldModel, newModel) => {
  const [x, y] = [{ name: 'x' }, { name: 'y' }];
  const noted = ({ name }) => ({ name, note: `on ${name}` });

  function afterEdit(change) {
    const initial = { rows: [], byId: new Map() };
    const a = new Replica(initial, 'old', { id, model: oldModel });
    const b = new Replica(initial, 'new', { id, model: newModel, defaults: { '/*/*/note': '' } });
    b.edit((draft) => {
      draft.rows.push(noted(x), noted(y));
      draft.byId.set(1, noted(x)).set(2, noted(y));
    });
    a.merge(b);
    a.edit(change);
    return synced(a, b);
  }

  test.each([
    ['reorders', [y, x], [noted(y), noted(x)]],
    ['shortens', [y], [noted(y)]],
    ['extends', [{ name: 'z' }, x, y], [{ name: 'z', note: '' }, noted(x), noted(y)]],
  ])('leaves each element its new fields when it %s an array', (_, rows, expected) => {
    expect(afterEdit((draft) => (draft.rows = rows)).rows).toEqual(expected);
  });

  test("leaves a Map's values their new fields", () => {
    const { byId } = afterEdit((draft) => (draft.byId = new Map().set(2, { name: 'Y' }).set(3, x)));
    expect(byId).toEqual(new Map().set(2, { name: 'Y', note: 'on y' }).set(3, { name: 'x', note: '' }));
  });
});

test.each([
  ['/spot/z', { model: rebuilt.pinned }, 'atomic'],
  ['/spot/z', { model: model({ atomic: ['/spot'] }) }, 'atomic'],
  ['/rows/0/note', {}, 'write *'],
  ['/rows/note', { model: model({ keys: { '/rows': 'id' } }) }, 'write *'],
])('a default that could never apply is refused: %s', (path, options, advice) => {
  const open = () => new Replica({ spot: {}, rows: [] }, 'a', { id, ...options, defaults: { [path]: 0 } });
  const { code, message } = thrown(open);
  expect(code).toBe('INVALID_ARGUMENT');
  expect(message).toContain(path);
  expect(message).toContain(advice);
});

describe('initial values that differ', () => {
  const pair = (a, b, options) => [
    new Replica({ x: a }, 'a', { id }),
    new Replica({ x: b }, 'b', { id, ...options }),
  ];

  test.each([
    ['a', 1],
    ['a', new Text('a')],
    [[], {}],
    [new Text('one'), new Text('two')],
    [['a'], ['b', 'a']],
    [[{ id: 1 }], [{ id: 1 }], { model: model({ keys: { '/x': 'id' } }) }],
    [{ y: 1 }, { y: 1 }, { model: model({ atomic: ['/x'] }) }],
  ])('%j and %j are refused by their path, and nothing changes', (x, y, options) => {
    const [a, b] = pair(x, y, options);
    for (const [replica, other] of [
      [a, b],
      [b, a],
    ]) {
      const [value, version] = [replica.value, replica.version()];
      expect(thrown(() => replica.merge(other))).toMatchObject({
        code: 'INCOMPATIBLE_VERSIONS',
        message: expect.stringContaining('"/x"'),
      });
      expect(replica.value).toBe(value);
      expect(replica.version()).toEqual(version);
    }
  });

  test.each([
    [new Text(), new Text('Hi'), (x) => x.insert(0, '!'), new Text('Hi!')],
    [['a'], ['a', 'b'], (x) => x.shift(), ['b']],
    [new Set([1]), new Set([1, 2]), (x) => x.delete(1), new Set([2])],
    [{ y: 1 }, null, (x) => x.y++, { y: 2 }],
    [
      new LWWMap([['a', 1]]),
      new LWWMap([['b', 2]]),
      (x) => x.set('a', 3),
      new LWWMap([
        ['a', 3],
        ['b', 2],
      ]),
    ],
  ])('%j and %j merge', (x, y, change, expected) => {
    const [a, b] = pair(x, y);
    a.edit((draft) => void change(draft.x));
    expect(synced(a, b).x).toEqual(expected);
  });

  test('a Counter counts from one of them', () => {
    const [a, b] = pair(new Counter(10), new Counter(20));
    a.edit((draft) => draft.x.increment());
    expect([11, 21]).toContain(synced(a, b).x.value);
  });

  test('what a version leaves out of an object stays out, though it is in its initial value', () => {
    const [a, b] = pair({ y: 1 }, { y: 1, z: 2 });
    b.edit((draft) => (draft.x = {}));
    expect(synced(a, b).x).toEqual({});
  });
});

test('a default reaches any depth with **', () => {
  const a = new Replica({ tree: { children: [] } }, 'a', { id });
  a.edit((draft) => draft.tree.children.push({ children: [{ children: [] }] }));
  const { tree } = Replica.fromJSON(sent(a), { defaults: { '/tree/**/open': true } }).value;
  expect([tree.open, tree.children[0].open, tree.children[0].children[0].open]).toEqual([true, true, true]);
});

test('replicas with another id, or none, refuse each other', () => {
  const a = new Replica({ n: 0 }, 'a', { id });
  const delta = a.edit((draft) => draft.n++);
  const refusals = [
    () => new Replica({ n: 0 }, 'b', { id: 'other' }).applyDelta(delta),
    () => new Replica({ n: 0 }, 'b').applyDelta(delta),
    () => Replica.fromJSON(sent(a), { id: 'other' }),
    () => a.merge(new Replica({ n: 1 }, 'b')),
  ];
  expect(refusals.map((action) => thrown(action).code)).toEqual(refusals.map(() => 'DIFFERENT_ORIGIN'));
  expect(thrown(() => new Replica({}, 'a', { defaults: { '/n': 0 } })).message).toContain('need an id');
});

test("an initial value can't be swapped, or its name used for edits", () => {
  const start = new Replica({ n: 0 }, 'a', { id }).deltaSince({});
  const b = new Replica({ n: 1 }, 'b', { id });
  expect(thrown(() => b.applyDelta({ ...start, values: [{ n: 5 }] })).code).toBe('INVALID_DELTA');
  const edit = new Replica({ n: 0 }, 'a').edit((draft) => draft.n++);
  expect(
    thrown(() => new Replica({ n: 0 }, 'b').applyDelta({ ...edit, actors: edit.actors.with(0, 'nobody') }))
      .code,
  ).toBe('INVALID_DELTA');
});

test("an instance of a class that isn't registered is kept and passed on only where that is asked for", () => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  register(Money, {
    name: 'test.Money',
    encode: (money) => money.cents,
    decode: (cents) => new Money(cents),
  });
  const a = new Replica({}, 'a');
  const delta = a.edit((draft) =>
    Object.assign(draft, { price: new Money(5), seen: new Set([new Money(6)]) }),
  );
  const rename = (data, from, to) => JSON.parse(JSON.stringify(data).replaceAll(from, to));
  const strange = rename(delta, 'test.Money', 'test.Other');
  expect(thrown(() => new Replica({}, 'b').applyDelta(strange)).code).toBe('INVALID_ENCODING');

  const relay = new Replica({}, 'relay', { keepUnknownClasses: true });
  relay.applyDelta(strange);
  relay.compact();
  const c = new Replica({}, 'c');
  c.applyDelta(rename(relay.deltaSince({}), 'test.Other', 'test.Money'));
  expect(c.value).toStrictEqual(a.value);
});
