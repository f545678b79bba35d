import { readFileSync, statSync } from 'node:fs';
import { register } from 'deep';
import { Replica } from 'deep/crdt';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { newFolder, serve } from './processes.js';
import { client, dialIn, eventually, logFilesIn, newReplica, noise, push, startServer } from './support.js';

const models = compile(`
  import { model } from 'deep/macro';
  export const old = model<{ tasks: { title: string }[] }>();
  export const next = model<{ tasks: { title: string; rank: number }[]; tags: string[] }>();`);
const OLD = { model: models.old, initial: { tasks: [] } };
const NEXT = { model: models.next, initial: { tasks: [], tags: [] }, defaults: { '/tasks/*/rank': 0 } };

const replicaOf = ({ initial, ...options }, nodeId) =>
  new Replica(initial, nodeId, { id: 'tasks', ...options });

async function save({ replica, link }, change) {
  replica.edit((draft) => void change(draft));
  await link.saved();
}

test.each([
  ['no model', undefined, undefined],
  ['the old model', OLD, OLD],
  ['the new model', NEXT, NEXT],
  ['the old model and then the new', OLD, NEXT],
])('old and new clients share a document on a server with %s', async (_, before, after) => {
  const first = await startServer({ model: before });
  await save(await client(replicaOf(OLD, 'ann'), `${first.url}/a`), ({ tasks }) =>
    tasks.push({ title: 'first' }),
  );
  await first.server.close();

  const second = await startServer({ model: after, dir: first.dir });
  const old = await client(replicaOf(OLD, 'bo'), `${second.url}/a`);
  const next = await client(replicaOf(NEXT, 'cy'), `${second.url}/a`);
  await save(next, ({ tasks, tags }) => ((tasks[0].rank = 5), tags.push('new')));
  await save(old, ({ tasks }) => tasks.push({ title: 'second' }));
  const value = {
    tasks: [
      { title: 'first', rank: 5 },
      { title: 'second', rank: 0 },
    ],
    tags: ['new'],
  };
  await eventually(() => next.replica.value).toEqual(value);
  await eventually(() => old.replica.version()).toEqual(next.replica.version());
  await second.server.close();

  const third = await startServer({ model: after, dir: first.dir });
  expect((await client(replicaOf(NEXT, 'di'), `${third.url}/a`)).replica.value).toEqual(value);
  expect([...first.lines, ...second.lines, ...third.lines]).toEqual([]);
});

test('a server with the new model checks the fields that it adds', async () => {
  const { url } = await startServer({ model: NEXT });
  await client(replicaOf(OLD, 'ann'), `${url}/a`);
  const unchecked = await client(replicaOf({ ...NEXT, model: undefined }, 'bo'), `${url}/a`);
  await expect(save(unchecked, ({ tags }) => tags.push(1))).rejects.toMatchObject({ code: 'INVALID_VALUE' });
});

test('a reader with a newer model has nothing to save', async () => {
  const { url } = await startServer({ authorize: ({ token }) => token });
  await save(await client(replicaOf(OLD, 'ann'), `${url}/a`, { token: 'write' }), ({ tasks }) =>
    tasks.push({ title: 'a' }),
  );
  const { replica, link } = await client(replicaOf(NEXT, 'bo'), `${url}/a`, { token: 'read' });
  expect([replica.value.tasks, link.error]).toEqual([[{ title: 'a', rank: 0 }], undefined]);
});

test('a document gets an id by moving to a new name', async () => {
  const { url } = await startServer();
  const ann = await client(new Replica(OLD.initial, 'ann'), `${url}/a`);
  await save(ann, ({ tasks }) => tasks.push({ title: 'a' }));
  const bo = await client(new Replica(OLD.initial, 'bo'), `${url}/a`);
  await client(Replica.fromJSON(bo.replica.toJSON(), { id: 'tasks' }), `${url}/b`);
  expect((await client(replicaOf(NEXT, 'cy'), `${url}/b`)).replica.value.tasks).toEqual([
    { title: 'a', rank: 0 },
  ]);
});

test("the server needs none of an application's classes", async () => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  register(Money, { name: 'Money', encode: ({ cents }) => cents, decode: (cents) => new Money(cents) });
  const { url } = await serve(['--dir', newFolder()]);
  const wallet = (nodeId) => new Replica({ cash: new Money(0), prices: new Map() }, nodeId);
  await save(await client(wallet('ann'), `${url}/a`), ({ prices }) => prices.set(new Money(1), new Money(2)));
  expect([...(await client(wallet('bo'), `${url}/a`)).replica.value.prices]).toStrictEqual([
    [new Money(1), new Money(2)],
  ]);
});

test('a client may compact with edits unsent', async () => {
  const { url } = await startServer();
  const [ann, bo] = [await client('ann', `${url}/a`), await client('bo', `${url}/a`)];
  await bo.save('from bo');
  await eventually(ann.items).toHaveLength(1);
  ann.link.close();
  for (let count = 0; count < 50; count++) ann.replica.edit((draft) => void (draft.title = `title ${count}`));
  ann.replica.edit((draft) => void (draft.items = ['from ann']));
  ann.replica.compact();
  await client(ann.replica, `${url}/a`);
  await eventually(() => bo.replica.value).toMatchObject({ title: 'title 49', items: ['from ann'] });
});

test("a compacted history isn't called saved while a part of it waits for its author", async () => {
  const { url } = await startServer();
  await (await client('cy', `${url}/a`)).save('first');
  const [ann, bo] = [newReplica('ann'), newReplica('bo')];
  for (const title of ['one', 'two']) ann.edit((draft) => void (draft.title = title));
  ann.applyDelta(push(bo, 'from bo'));
  ann.edit((draft) => void (draft.items = ['from ann']));
  ann.compact();
  const { link } = dialIn(ann, `${url}/a`);
  await eventually(() => link.status).toBe('connected');
  await client(bo, `${url}/a`);
  await link.saved();
  expect((await client('di', `${url}/a`)).replica.value).toMatchObject({
    title: 'two',
    items: ann.value.items,
  });
});

test.each([undefined, 'id'])('a compacted replica starts a document, with the id %s', async (id) => {
  const { url } = await startServer({ model: OLD });
  const replicaNamed = (nodeId) => new Replica({ tasks: [{ title: 'dropped' }] }, nodeId, { id });
  const ann = replicaNamed('ann');
  ann.edit(({ tasks }) => void tasks.splice(0, 1, { title: 'a' }, { title: 'b' }));
  ann.compact();
  await client(ann, `${url}/a`);
  expect((await client(replicaNamed('bo'), `${url}/a`)).replica.value).toEqual(ann.value);
});

test('with --compact, a fold drops deleted text, and a client that was away still merges', async () => {
  const dir = newFolder();
  const first = await serve(['--dir', dir, '--compact']);
  const ann = await client('ann', `${first.url}/a`);
  await save(ann, ({ notes }) => notes.insert(0, 'keep SECRET this'));
  const away = newReplica('bo');
  away.merge(ann.replica);
  away.edit(({ notes }) => void notes.insert(8, '!'));
  await save(ann, ({ notes }) => notes.delete(5, 7));
  for (let count = 0; count < 200; count++) {
    await save(ann, (draft) => (draft.title = noise(1000)));
  }
  await first.stop('SIGTERM');
  const [file] = logFilesIn(dir);
  expect(statSync(file).size).toBeLessThan(40_000);
  expect(readFileSync(file, 'latin1')).not.toContain('SECRET');

  const { url } = await serve(['--dir', dir]);
  await client(away, `${url}/a`);
  for (const { value } of [away, (await client('cy', `${url}/a`)).replica]) {
    expect([`${value.notes}`, value.title]).toEqual(['keep !this', ann.replica.value.title]);
  }
});
