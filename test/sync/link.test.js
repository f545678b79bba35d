import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Replica } from 'deep/crdt';
import { directoryStorage } from 'deep/server';
import { connect } from 'deep/sync';
import { build } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { newFolder, steadyPort } from './processes.js';
import {
  afterTest,
  client,
  dialIn,
  eventually,
  gated,
  itemsAt,
  logFilesIn,
  newReplica,
  noise,
  push,
  startProxy,
  startServer,
  track,
} from './support.js';

async function startGated(options) {
  const gate = gated(await directoryStorage(newFolder()));
  const started = await startServer({ storage: gate.storage, ...options });
  afterTest(gate.release);
  return { ...started, gate };
}

describe('edits', () => {
  test('reach the other clients of their document, and no other', async () => {
    const { url } = await startServer();
    const [ann, bo, cy] = await Promise.all([
      client('ann', `${url}/a`),
      client('bo', `${url}/a?x=1`),
      client('cy', `${url}/b`),
    ]);
    ann.replica.edit(({ notes, votes }) => void (notes.insert(0, 'hello'), votes.increment()));
    bo.replica.edit(({ votes }) => void votes.increment());
    for (const { replica } of [ann, bo])
      await eventually(() => `${replica.value.notes} ${replica.value.votes.value}`).toBe('hello 2');
    await cy.save('c');
    expect(cy.replica.value.votes.value).toBe(0);
  });

  test('are neither acknowledged nor shown until they are stored', async () => {
    const { url, gate } = await startGated();
    const [ann, bo] = [await client('ann', `${url}/a`), await client('bo', `${url}/a`)];
    gate.hold('append');
    const saved = track(ann.save('one'));
    await eventually(() => gate.waiting.length).toBe(1);
    const late = dialIn('cy', `${url}/a`);
    await sleep(100);
    expect([saved.state, bo.items(), late.items()]).toEqual(['pending', [], []]);
    gate.release();
    await saved.promise;
    await eventually(() => [bo.items(), late.items()]).toEqual([['one'], ['one']]);
  });

  test('go in batches', async () => {
    const { url, gate } = await startGated();
    const ann = await client('ann', `${url}/a`);
    for (let count = 0; count < 500; count++) push(ann.replica, count);
    await ann.link.saved();
    expect(gate.appends.filter(({ kind }) => kind === 'delta')).toHaveLength(1);
    expect(await itemsAt(`${url}/a`)).toHaveLength(500);
  });

  test("keep within the server's limits, however fast and many they are", async () => {
    const limits = { messageBytes: 2000, messagesPerSecond: 100, waitingDeltas: 1 };
    const { url, lines } = await startServer({ limits });
    const ann = await client('ann', `${url}/a`);
    for (let count = 0; count < 100; count++) push(ann.replica, noise(100));
    for (let count = 0; count < 300; count++) {
      push(ann.replica, count);
      ann.link.presence.set(count);
      await sleep(1);
    }
    await ann.link.saved();
    expect(await itemsAt(`${url}/a`)).toHaveLength(400);
    expect(lines).toEqual([]);
    await expect(ann.save(noise(6000))).rejects.toThrow("the server's limit is 2000");
  });

  test("count when they leave the value as it is, or are a subscriber's answer to another's", async () => {
    const { url } = await startServer();
    const [ann, bo] = [await client('ann', `${url}/a`), await client('bo', `${url}/a`)];
    bo.replica.subscribe(() => bo.items().length === 1 && push(bo.replica, 'answer'));
    push(ann.replica, 'question');
    await eventually(ann.items).toEqual(['question', 'answer']);

    const first = ann.replica.edit((draft) => void (draft.title = 'first'));
    ann.replica.edit((draft) => void (draft.title = 'second'));
    await ann.link.saved();
    ann.replica.reverse(first);
    await ann.link.saved();
    await eventually(() => bo.replica.version()).toEqual(ann.replica.version());
  });

  test('go on after a subscriber throws', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    afterTest(() => logged.mockRestore());
    const { url } = await startServer();
    const [ann, bo] = [await client('ann', `${url}/a`), await client('bo', `${url}/a`)];
    bo.replica.subscribe(() => JSON.parse('{'));
    await ann.save('one');
    await ann.save('two');
    await eventually(bo.items).toEqual(['one', 'two']);
    expect([bo.link.status, logged.mock.calls[0][0].name]).toEqual(['connected', 'SyntaxError']);
  });

  test.each([undefined, 'ann-again'])(
    'reach the server from a restored snapshot, with the node id %s',
    async (nodeId) => {
      const { url } = await startServer();
      const ann = await client('ann', `${url}/a`);
      await ann.save('saved');
      ann.link.close();
      push(ann.replica, 'unsaved');
      const restored = Replica.fromJSON(JSON.stringify(ann.replica), { nodeId });
      push(restored, 'new');
      await client(restored, `${url}/a`);
      expect(await itemsAt(`${url}/a`)).toEqual(['saved', 'unsaved', 'new']);
    },
  );

  test('of two replicas with one node id all survive', async () => {
    const { url } = await startServer();
    const twins = [newReplica('ann'), newReplica('ann')];
    twins.forEach(push);
    await Promise.all(twins.map((twin) => client(twin, `${url}/a`)));
    expect((await itemsAt(`${url}/a`)).toSorted()).toEqual([0, 1]);
  });

  test('from a snapshot of the first release start a document, whoever made them', async () => {
    const { url } = await startServer();
    const replica = Replica.fromJSON(readFileSync('fixtures/formats/replica-snapshot-v1.json', 'utf8'));
    const reader = Replica.fromJSON(replica.blank(), { nodeId: 'reader' });
    await client(replica, `${url}/old`);
    await client(reader, `${url}/old`);
    expect(reader.version()).toEqual(replica.version());
  });

  test('are refused with a reason if the document started from another value', async () => {
    const { url } = await startServer();
    await client('ann', `${url}/a`);
    const { link } = dialIn(new Replica({ other: true }, 'bo'), `${url}/a`);
    await expect(link.saved()).rejects.toMatchObject({ code: 'DIFFERENT_ORIGIN' });
    expect(link.status).toBe('closed');
  });
});

describe('a link', () => {
  test('reports its status, and catches up both ways after a restart', async () => {
    const port = await steadyPort();
    const { url, dir, server } = await startServer({ port });
    const ann = dialIn('ann', `${url}/a`);
    const statuses = [ann.link.status];
    ann.link.subscribe(() => statuses.at(-1) === ann.link.status || statuses.push(ann.link.status));
    await ann.save('before');
    await server.close();
    await eventually(() => ann.link.error?.code).toBe('DISCONNECTED');
    await ann.link.saved();

    const elsewhere = await startServer({ dir });
    await (await client('bo', `${elsewhere.url}/a`)).save('missed');
    await elsewhere.server.close();
    const saved = ann.save('offline');
    await startServer({ dir, port });
    await saved;
    expect(ann.items().toSorted()).toEqual(['before', 'missed', 'offline']);
    ann.link.close();
    expect(statuses).toEqual(['connecting', 'connected', 'offline', 'connected', 'closed']);
  });

  test('waits longer after each failure, and not in step with others', async () => {
    const server = createServer((socket) => socket.destroy());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    afterTest(() => server.close());
    const waits = [];
    const real = setTimeout;
    const timers = vi
      .spyOn(globalThis, 'setTimeout')
      .mockImplementation((work, ms) => real(work, 0, waits.push(ms)));
    const { link } = dialIn('ann', `ws://127.0.0.1:${server.address().port}/a`);
    while (waits.length < 12) await sleep(5);
    link.close();
    timers.mockRestore();
    for (const [index, wait] of waits.slice(0, 12).entries()) {
      const longest = Math.min(5000, 100 * 2 ** index);
      expect(wait).toBeGreaterThanOrEqual(longest / 2);
      expect(wait).toBeLessThanOrEqual(longest);
    }
    expect(new Set(waits.slice(6, 12)).size).toBe(6);
  });

  test('finds out that its connection is dead, and so does the server', async () => {
    const { url, server } = await startServer({ limits: { silenceMs: 900 } });
    const proxy = await startProxy(url);
    const [ann, bo] = [
      await client('ann', `${proxy.url}/a`, { timeout: 300 }),
      await client('bo', `${url}/a`),
    ];
    ann.link.presence.set('here');
    await eventually(() => bo.link.presence.peers).toHaveLength(1);
    proxy.freeze();
    await ann.save('through');
    await eventually(bo.items).toEqual(['through']);
    await eventually(() => [ann.link.presence.peers.length, bo.link.presence.peers.length]).toEqual([0, 1]);
    await eventually(async () => (await server.health()).connections).toBe(2);
  });

  test('rejects saved() when it is closed with edits unsaved', async () => {
    const { url } = await startServer();
    const ann = await client('ann', `${url}/a`);
    const saved = ann.save('last');
    ann.link.close();
    await expect(saved).rejects.toMatchObject({ code: 'LINK_CLOSED' });
    await expect(ann.link.saved()).rejects.toMatchObject({ code: 'LINK_CLOSED' });
    await eventually(() => itemsAt(`${url}/a`)).toEqual(['last']);
  });

  test.each([
    [[{}, 'ws://127.0.0.1/a', { WebSocket }], 'takes a Replica'],
    [[newReplica('a'), '127.0.0.1:4000', { WebSocket }], 'takes a URL such as'],
    [[newReplica('a'), 'ws://127.0.0.1/a#b', { WebSocket }], 'with no "#"'],
    [[newReplica('a'), 'ws://127.0.0.1/a', { WebSocket: null }], "import { WebSocket } from 'ws'"],
    [[newReplica('a'), 'ws://127.0.0.1/a', { WebSocket, tokn: 'x' }], 'no option "tokn"'],
    [[newReplica('a'), 'ws://127.0.0.1/a', { WebSocket, timeout: 0 }], 'timeout is a whole number'],
    [[newReplica('a'), 'ws://127.0.0.1/a', { WebSocket, token: 1 }], 'token is text'],
    [[newReplica('a'.repeat(2000)), 'ws://127.0.0.1/a', { WebSocket }], 'node ids of at most'],
  ])('refuses bad arguments (%#)', (args, message) => {
    expect(() => connect(...args)).toThrow(message);
  });

  test('bundles for a browser, and adds nothing to a bundle without it', async () => {
    const bundle = (contents) =>
      build({
        stdin: { contents, resolveDir: '.' },
        bundle: true,
        write: false,
        metafile: true,
        format: 'esm',
      });
    const { outputFiles, warnings } = await bundle("export * from 'deep/sync'");
    expect(warnings).toEqual([]);
    expect(outputFiles[0].text).not.toMatch(/\b(eval\(|new Function|Buffer\.|process\.)/);
    const { metafile } = await bundle("export * from 'deep'; export * from 'deep/crdt'");
    expect(Object.keys(metafile.inputs).filter((file) => file.includes('dist/sync/'))).toEqual([]);
  });
});

describe('presence', () => {
  test('is shared, follows its client, and is never stored', async () => {
    const { url, dir } = await startServer();
    const ann = dialIn('ann', `${url}/a`);
    ann.link.presence.set({ name: 'Ann-the-secret' });
    await ann.save('one');
    const bo = await client('bo', `${url}/a`);
    const seen = vi.fn();
    bo.link.presence.subscribe(seen);
    const peer = (state) => [{ id: expect.any(String), nodeId: 'ann', state }];
    await eventually(() => bo.link.presence.peers).toEqual(peer({ name: 'Ann-the-secret' }));
    expect(bo.link.presence.peers).toBe(bo.link.presence.peers);
    for (let at = 0; at <= 100; at++) ann.link.presence.set({ at });
    await eventually(() => bo.link.presence.peers).toEqual(peer({ at: 100 }));
    expect(seen).toHaveBeenCalled();
    expect(ann.link.presence.peers).toEqual([]);
    expect(() => ann.link.presence.set('x'.repeat(5000))).toThrow('the limit is 4096');
    ann.link.close();
    await eventually(() => bo.link.presence.peers).toEqual([]);
    for (const name of readdirSync(dir))
      expect(readFileSync(join(dir, name), 'latin1')).not.toContain('secret');
  });
});

describe('a document', () => {
  test('has its log folded into a snapshot', async () => {
    const { url, dir, server } = await startServer({ limits: { messagesPerSecond: 100_000 } });
    const ann = await client('ann', `${url}/a`);
    const sizes = [];
    for (let count = 0; count < 700; count++) {
      ann.replica.edit(({ notes }) => void notes.insert(count, 'x'));
      await ann.link.saved();
      sizes.push(statSync(logFilesIn(dir)[0]).size);
    }
    expect(sizes.some((size, at) => size < sizes[at - 1] / 4)).toBe(true);
    await server.close();
    const bo = await client('bo', `${(await startServer({ dir })).url}/a`);
    expect(bo.replica.value.notes.length).toBe(700);
  });

  test('leaves memory when it is idle, and loses nothing to a client that rejoins as it goes', async () => {
    const { url, server, gate } = await startGated({ limits: { idleMs: 1 } });
    const replica = newReplica('ann');
    // Holds the server at each step of unloading, and then rejoins at moments that nothing arranges.
    for (const step of ['read', 'close', ...Array(20)]) {
      const ann = await client(replica, `${url}/a`);
      await ann.save('saved');
      gate.hold(step);
      push(replica, 'sent while leaving');
      ann.link.close();
      await (step ? eventually(() => gate.waiting.length).toBeGreaterThan(0) : sleep(Math.random() * 4));
      push(replica, 'brought back');
      const again = dialIn(replica, `${url}/a`);
      if (step) await sleep(50);
      gate.release();
      await again.link.saved();
      again.link.close();
    }
    await eventually(async () => (await server.health()).documents).toBe(0);
    expect(await itemsAt(`${url}/a`)).toHaveLength(66);
  });

  test('is written again if its file is deleted while it is open', async () => {
    const { url, dir, server } = await startServer();
    const ann = await client('ann', `${url}/a`);
    await ann.save('one');
    rmSync(logFilesIn(dir)[0]);
    await ann.save('two');
    await server.close();
    expect(await itemsAt(`${(await startServer({ dir })).url}/a`)).toEqual(['one', 'two']);
  });
});
