// Frozen samples, each of one short session. Bytes in JSON are base64. The IndexedDB sample is in persist.test.js.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { redisStorage } from 'deep/server';
import { expect, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { newFolder, startRedis } from './processes.js';
import { afterTest, client, command, describeWithRedis, dialIn, eventually, startServer } from './support.js';
import { parse, rawClient } from './wire.js';

const VALUE = { title: 'Sample', items: ['one'], notes: 'héllo 😀', votes: 2 };

const sample = (name) => JSON.parse(readFileSync(`fixtures/formats/${name}`, 'utf8'));
const plain = ({ replica }) => JSON.parse(JSON.stringify(replica.value));
const messages = sample('sync-messages-v1.json').map(({ from, frame }) => ({
  from,
  frame: Buffer.from(frame, 'base64'),
}));

async function expectSampleAt(url) {
  await (await client('bo', `${url}/sample`)).save('two');
  expect(plain(await client('cy', `${url}/sample`))).toEqual({ ...VALUE, items: ['one', 'two'] });
}

test('a log file of version 1 opens under its name', async () => {
  const dir = newFolder();
  copyFileSync('fixtures/formats/sync-v1.log', join(dir, 'sample-af2bdbe1aa9b6ec1e2ade1d694f41fc7.log'));
  await expectSampleAt((await startServer({ dir })).url);
});

describeWithRedis('a Redis stream of version 1', () => {
  test('opens', async () => {
    const redis = await startRedis();
    const { key, entries } = sample('sync-redis-v1.json');
    for (const { id, fields, bytes } of entries)
      await command(redis, 'XADD', key, id, ...fields, Buffer.from(bytes, 'base64'));
    await expectSampleAt((await startServer({ storage: await redisStorage(redis.url) })).url);
  });
});

test('the server answers a client of version 1 as it did', async () => {
  const { url } = await startServer();
  const raw = await rawClient(`${url}/sample`);
  let heard = 0;
  for (const { from, frame } of messages) {
    if (from === 'client') raw.socket.send(frame);
    else {
      // A peer's connection has a random name, and a delta may be encoded otherwise.
      const { peers, body: _, ...fields } = parse(frame);
      await eventually(() => raw.messages[heard]).toMatchObject(fields);
      expect(Object.values(raw.messages[heard++].peers ?? {})).toEqual(Object.values(peers ?? {}));
    }
  }
  await expectSampleAt(url);
});

test('the client follows a server of version 1', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  afterTest(() => server.close());
  const frames = messages.map(({ frame }) => frame);
  const withLetter = (letter) => frames.filter((frame) => parse(frame).letter === letter);
  const asDelta = (edit) => Buffer.concat([Buffer.from('d\0'), parse(edit).body]);
  server.on('connection', (socket) =>
    socket.once('message', () =>
      [withLetter('w')[1], ...withLetter('E').map(asDelta)].forEach((frame) => socket.send(frame)),
    ),
  );
  await eventually(() => server.address()).toBeTruthy();
  const bo = dialIn('bo', `ws://127.0.0.1:${server.address().port}/sample`);
  await eventually(() => plain(bo)).toEqual(VALUE);
});
