import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect as dial, createServer } from 'node:net';
import { join } from 'node:path';
import { Counter, Replica, Text } from 'deep/crdt';
import { directoryStorage, SyncServer } from 'deep/server';
import { connect } from 'deep/sync';
import { createClient } from 'redis';
import { afterEach, describe, expect } from 'vitest';
import { WebSocket } from 'ws';
import { hasRedis, newFolder, stopAll } from './processes.js';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  await stopAll();
});

export function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

/** As `describe`, for tests that need `redis-server`. In CI its absence is a failure. */
export function describeWithRedis(name, tests) {
  const isSkipped = !hasRedis && !process.env.CI;
  if (isSkipped) process.stderr.write(`Skipping "${name}": there is no redis-server on the PATH.\n`);
  describe.skipIf(isSkipped)(name, tests);
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

export function newReplica(nodeId, options) {
  return new Replica({ title: '', items: [], notes: new Text(), votes: new Counter() }, nodeId, options);
}

export const push = (replica, item) => replica.edit((draft) => void draft.items.push(item));

/** Text that can't be compressed to much less than its length. */
export const noise = (length) => randomBytes(length).toString('base64url').slice(0, length);

export const logFilesIn = (dir) =>
  readdirSync(dir)
    .filter((name) => name.endsWith('.log'))
    .map((name) => join(dir, name));

/** A server in this process, by default on a new directory. `lines` is its log. */
export async function startServer({ dir = newFolder(), port = 0, storage, ...options } = {}) {
  const lines = [];
  const log = (line) => lines.push(line);
  const server = new SyncServer({
    storage: storage ?? (await directoryStorage(dir, { log })),
    log,
    ...options,
  });
  afterTest(() => server.close());
  return { server, url: await server.listen(port), dir, lines };
}

/** Connects a replica, or a new one with that node id. */
export function dialIn(replicaOrId, url, options) {
  const replica = typeof replicaOrId === 'string' ? newReplica(replicaOrId) : replicaOrId;
  const link = connect(replica, url, { WebSocket, ...options });
  afterTest(() => link.close());
  return {
    replica,
    link,
    items: () => replica.value.items,
    save: (item) => (push(replica, item), link.saved()),
  };
}

/** As `dialIn`, and waits until it has caught up. */
export async function client(...args) {
  const joined = dialIn(...args);
  await joined.link.saved();
  return joined;
}

/** The items that a new client finds. */
export async function itemsAt(url, options) {
  const { link, items } = await client('newcomer', url, options);
  link.close();
  return items();
}

/** Tracks a promise, so that a test can say that it hasn't settled. */
export function track(promise) {
  const tracked = { state: 'pending', promise };
  promise.then(
    () => (tracked.state = 'resolved'),
    () => (tracked.state = 'rejected'),
  );
  return tracked;
}

/** Wraps a storage so that a test can hold up its calls: after `hold('append')` they wait for `release()`. */
export function gated(storage) {
  const gate = { held: undefined, waiting: [], appends: [] };
  gate.hold = (method) => (gate.held = method);
  gate.release = () => {
    gate.held = undefined;
    for (const resume of gate.waiting.splice(0)) resume();
  };
  gate.storage = {
    ...storage,
    open(name, listener) {
      const log = storage.open(name, listener);
      const through = (method) => async (entry) => {
        if (gate.held === method) await new Promise((resume) => gate.waiting.push(resume));
        if (method === 'append') gate.appends.push(entry);
        return log[method](entry);
      };
      const methods = ['load', 'read', 'append', 'close'].map((method) => [method, through(method)]);
      return { ...Object.fromEntries(methods), announce: (text) => log.announce(text) };
    },
  };
  return gate;
}

/** Forwards a port. `freeze` swallows all that its present connections send, as a dead network does. */
export async function startProxy(target) {
  const sockets = new Set();
  const server = createServer((near) => {
    const far = dial(Number(new URL(target).port), '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('data', (chunk) => from.isFrozen || to.write(chunk));
      from.on('error', () => {}).on('close', () => from.isFrozen || to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  afterTest(() => (server.close(), cut()));
  return {
    url: `${new URL(target).protocol}//127.0.0.1:${server.address().port}`,
    freeze: () => sockets.forEach((socket) => (socket.isFrozen = true)),
    cut,
  };
}

/** Runs one command in Redis. */
export async function command(redis, ...words) {
  const connection = await createClient({ url: redis.url }).connect();
  return connection.sendCommand(words).finally(() => connection.destroy());
}
