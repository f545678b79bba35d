import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodeDelta, Replica } from 'deep/crdt';
import { directoryStorage, SyncServer } from 'deep/server';
import { describe, expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { seeded } from '../crdt/random.js';
import { compile } from '../support/compile.js';
import { newFolder } from './processes.js';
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
  startServer,
  track,
} from './support.js';
import { edit, frame, hello, rawClient } from './wire.js';

/** A server whose document `/a` has one item, from Ann, who stays connected. `expectUnharmed` checks on both. */
async function withAnn(options) {
  const started = await startServer(options);
  const url = `${started.url}/a`;
  const ann = await client('ann', url, { token: 'write' });
  await ann.save('one');
  let changes = 0;
  ann.link.subscribe(() => changes++);
  async function expectUnharmed() {
    await ann.save('two');
    expect([await itemsAt(url, { token: 'write' }), changes]).toEqual([['one', 'two'], 0]);
  }
  return { ...started, url, ann, expectUnharmed };
}

const copyOf = (replica, nodeId) => {
  const copy = newReplica(nodeId);
  copy.merge(replica);
  return copy;
};

describe('authorize', () => {
  const authorize = async ({ token }) => token;

  test('is told who asks for which document', async () => {
    const asked = [];
    const { url } = await startServer({ authorize: (request) => (asked.push(request), 'write') });
    await client('ann', `${url}/team%201/caf%C3%A9?page=2`, { token: async () => 'secret' });
    expect(asked).toMatchObject([{ name: 'team 1/café', token: 'secret', nodeId: 'ann' }]);
    expect(asked[0].request.url).toContain('?page=2');
  });

  test.each(['none', undefined])('shows nothing to a client that gets %s', async (token) => {
    const { url } = await withAnn({ authorize });
    const bo = dialIn('bo', url, { token });
    await expect(bo.link.saved()).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
    expect([bo.link.status, bo.items()]).toEqual(['closed', []]);
  });

  test.each([() => true, () => 'admin', () => ({ access: 'write', user: undefined }), () => JSON.parse('{')])(
    'lets no one in when it fails or gives nonsense (%#)',
    async (broken) => {
      const { url, lines } = await startServer({ authorize: broken });
      const { link } = dialIn('bo', `${url}/a`);
      await eventually(() => link.error?.code).toBe('SERVER_ERROR');
      expect([link.status, lines[0]]).toEqual(['offline', expect.stringContaining('authorize failed')]);
    },
  );

  test('lets a reader follow and be present, but not write', async () => {
    const { url, ann, expectUnharmed } = await withAnn({ authorize });
    const bo = await client('bo', url, { token: 'read' });
    expect([bo.link.isReadOnly, bo.items()]).toEqual([true, ['one']]);
    await expect(bo.save('mine')).rejects.toMatchObject({ code: 'READ_ONLY' });
    bo.link.presence.set('reading');
    await eventually(() => ann.link.presence.peers).toHaveLength(1);

    const raw = await rawClient(url, 'bo', { token: 'read' });
    raw.socket.send(edit(bo.replica, bo.replica.deltaSince(ann.replica.version())));
    expect(await raw.refusal()).toMatchObject({ code: 'READ_ONLY', retry: false });
    await expectUnharmed();
    await eventually(bo.items).toContain('two');
  });

  test("doesn't let a reader start a document, but shows it when a writer has", async () => {
    const { url, dir } = await startServer({ authorize });
    const bo = await client('bo', `${url}/a`, { token: 'read' });
    expect(logFilesIn(dir)).toEqual([]);
    await (await client('ann', `${url}/a`, { token: 'write' })).save('one');
    await eventually(bo.items).toEqual(['one']);
  });
});

describe("another's name", () => {
  test("can't be used without its key, with a wrong one, or by claiming its node id", async () => {
    const { url, ann, expectUnharmed } = await withAnn();
    const impostor = copyOf(ann.replica, 'ann');
    const delta = push(impostor, 'forged');
    const [[actor, key]] = Object.entries(impostor.keys());
    const [annsRun] = Object.keys(ann.replica.keys());
    const inAnnsRun = { ...delta, actors: delta.actors.map((each) => (each === actor ? annsRun : each)) };
    const keyless = { ...delta, actors: delta.actors.map((each) => (each === actor ? 'ann#1' : each)) };
    for (const [nodeId, forged, keys] of [
      ['bo', delta, {}],
      ['bo', delta, { [actor]: 'guess' }],
      ['ann', inAnnsRun, { [annsRun]: key }],
      ['bo', keyless, {}],
      ['bo', { ...delta, actors: delta.actors.map((each) => (each === actor ? 'ann@' : each)) }, {}],
    ]) {
      const raw = await rawClient(url, nodeId);
      raw.socket.send(edit(impostor, forged, keys));
      expect(await raw.refusal()).toMatchObject({ code: 'IMPERSONATION', retry: false });
    }
    await expectUnharmed();
  });

  test("can't be chosen by a client that authorize has named", async () => {
    const { url } = await startServer({ authorize: ({ token }) => ({ access: 'write', user: token }) });
    const anns = newReplica('ann');
    push(anns, 'forged');
    for (const replica of [
      newReplica('ann'),
      newReplica('bob'),
      Replica.fromJSON(anns.toJSON(), { nodeId: 'bo' }),
    ]) {
      await expect(client(replica, `${url}/a`, { token: 'bo' })).rejects.toMatchObject({
        code: 'IMPERSONATION',
      });
    }
    await (await client('bo/phone', `${url}/a`, { token: 'bo' })).save('mine');
    expect(await itemsAt(`${url}/a`, { token: 'newcomer' })).toEqual(['mine']);
  });

  test('holds edits back that came by another way until their author brings them, even if each waits for the other', async () => {
    const { url } = await withAnn();
    const [bo, cy] = [newReplica('bo'), newReplica('cy')];
    for (const count of [1, 2]) {
      cy.applyDelta(push(bo, `bo ${count}`));
      bo.applyDelta(push(cy, `cy ${count}`));
    }
    const saved = track(dialIn(bo, url).link.saved());
    await eventually(async () => (await itemsAt(url)).toSorted()).toEqual(['bo 1', 'one']);
    expect(saved.state).toBe('pending');
    await client(cy, url);
    await saved.promise;
    expect(await itemsAt(url)).toHaveLength(5);
  });

  test('is no bar to a relay, and a client that waits in vain is told why', async () => {
    const { url } = await withAnn({ authorize: ({ token }) => token });
    const bo = dialIn('bo', url, { token: 'write', timeout: 1000 });
    bo.replica.applyDelta(push(newReplica('cy'), 'from cy'));
    await expect(bo.save('from bo')).rejects.toMatchObject({ code: 'EDITS_WAITING' });
    await client(copyOf(bo.replica, 'admin'), url, { token: 'relay' });
    await eventually(() => bo.link.error).toBeUndefined();
    await bo.link.saved();
    expect(await itemsAt(url, { token: 'read' })).toHaveLength(3);
  });
});

describe('a model', () => {
  const { taskModel } = compile(`
    import { model } from 'deep/macro';
    export const taskModel = model<{ /** @deep readonly */ id: string; rank: number }>();`);
  const model = (name) => (name.startsWith('tasks/') ? taskModel : undefined);
  const task = (nodeId) => new Replica({ id: 'a', rank: 0 }, nodeId);

  test.each([
    [{ rank: 'high' }, 'INVALID_VALUE', '/rank'],
    [{ id: 'b' }, 'READONLY', '/id'],
    [{ extra: 1 }, 'UNKNOWN_PATH', '/extra'],
  ])('refuses %j, also after a restart', async (change, code, path) => {
    const first = await startServer({ model });
    const ann = await client(task('ann'), `${first.url}/tasks/1`);
    ann.replica.edit((draft) => void (draft.rank = 1));
    await ann.link.saved();
    await first.server.close();

    const { url } = await startServer({ model, dir: first.dir });
    const [bo, free] = [await client(task('bo'), `${url}/tasks/1`), await client(task('bo'), `${url}/free`)];
    for (const { replica } of [bo, free]) replica.edit((draft) => void Object.assign(draft, change));
    await expect(bo.link.saved()).rejects.toMatchObject({ code, message: expect.stringContaining(path) });
    await free.link.saved();
    expect((await client(task('cy'), `${url}/tasks/1`)).replica.value).toEqual({ id: 'a', rank: 1 });
  });

  test("refuses a document that starts with a value that doesn't fit", async () => {
    const { url, dir } = await startServer({ model });
    await expect(client(new Replica({ id: 1 }, 'ann'), `${url}/tasks/1`)).rejects.toMatchObject({
      code: 'INVALID_VALUE',
    });
    expect(logFilesIn(dir)).toEqual([]);
  });
});

describe('a bad message', () => {
  test('gets a clear error, closes only its connection, and changes nothing', async () => {
    const { url, dir, ann, expectUnharmed } = await withAnn();
    ann.replica.edit((draft) => void (draft.title = { takes: { three: { ticks: true } } }));
    await ann.link.saved();
    const insideAnEdit = Object.fromEntries(
      Object.entries(ann.replica.version()).map(([run, end]) => [run, end - 1]),
    );
    const before = readFileSync(logFilesIn(dir)[0]);
    const bo = newReplica('bo');
    const [first, second] = [push(bo, 'first'), push(bo, 'second')];
    const stranger = new Replica({ n: 0 }, 'bo');
    const strange = stranger.edit((draft) => void draft.n++);
    const cases = [
      [undefined, 'text', 'BAD_MESSAGE'],
      [undefined, Buffer.alloc(0), 'BAD_MESSAGE'],
      [undefined, Buffer.from('H{\0'), 'BAD_MESSAGE'],
      [undefined, frame('H', []), 'BAD_MESSAGE'],
      [undefined, hello('bo', { have: { a: -1 } }), 'BAD_MESSAGE'],
      [undefined, hello('b'.repeat(300)), 'BAD_MESSAGE'],
      [undefined, hello('bo', { version: 2 }), 'UNSUPPORTED_VERSION'],
      [undefined, edit(bo, first), 'BAD_MESSAGE'],
      [undefined, hello('bo', { have: insideAnEdit }), 'INVALID_DELTA'],
      ['bo', hello('bo'), 'BAD_MESSAGE'],
      ['bo', frame('Z'), 'BAD_MESSAGE'],
      ['bo', frame('E'), 'BAD_MESSAGE'],
      ['bo', frame('P', { json: '{' }), 'BAD_MESSAGE'],
      ['bo', frame('P', { json: `"${'x'.repeat(5000)}"` }), 'BAD_MESSAGE'],
      ['bo', edit(bo, first).subarray(0, -2), 'INVALID_DELTA'],
      ['bo', edit(bo, second), 'MISSING_HISTORY'],
      ['bo', edit(stranger, strange), 'DIFFERENT_ORIGIN'],
    ];
    for (const [nodeId, message, code] of cases) {
      const raw = await rawClient(url, nodeId);
      raw.socket.send(message);
      // What follows a bad message doesn't count.
      if (nodeId) raw.socket.send(edit(bo, first));
      expect([await raw.refusal(), await raw.closed]).toMatchObject([{ code, retry: false }, 1008]);
    }
    expect(readFileSync(logFilesIn(dir)[0])).toEqual(before);
    await expectUnharmed();
  });

  test('that is a good one with a byte changed is refused, or stored so that all can read it', async () => {
    const { url, dir, server, ann } = await withAnn();
    const { below } = seeded(7);
    for (let round = 0; round < 80; round++) {
      const bo = copyOf(ann.replica, 'bo');
      const body = Buffer.from(
        encodeDelta(bo.edit(({ items, notes }) => void (items.push({ round }), notes.insert(0, 'ab')))),
      );
      body[below(body.length)] ^= 1 << below(8);
      const raw = await rawClient(url, 'bo');
      raw.socket.send(frame('E', { keys: bo.keys() }, body));
      await eventually(() => raw.find('s') ?? raw.find('e')).toBeDefined();
      expect(raw.find('e')?.code).not.toBe('SERVER_ERROR');
    }
    await ann.save('last');
    await server.close();
    expect(await itemsAt(`${(await startServer({ dir })).url}/a`)).toEqual(ann.items());
  });

  test.each([
    ['', 'is missing'],
    ['%E0%A4', "isn't percent-encoded"],
    ['x'.repeat(257), 'is longer than 256'],
  ])('includes a bad name (%#)', async (name, problem) => {
    const { url } = await startServer();
    await expect(client('ann', `${url}/${name}`)).rejects.toThrow(`the document's name ${problem}`);
  });

  test("can't start a line of the log", async () => {
    const { url, lines } = await startServer({ authorize: ({ token }) => Promise.reject(new Error(token)) });
    dialIn('bo', `${url}/a`, { token: 'x\nforged\u001b[2J' });
    await eventually(() => lines[0]).toContain('x\\u{a}forged\\u{1b}[2J');
  });
});

describe('the limit on', () => {
  test('the size of a message', async () => {
    const { url, expectUnharmed } = await withAnn({ limits: { messageBytes: 1000 } });
    const raw = await rawClient(url, 'bo');
    raw.socket.send(Buffer.alloc(1001));
    expect(await raw.closed).toBe(1009);

    const [bo, packed] = [newReplica('bo'), await rawClient(url, 'bo')];
    packed.socket.send(edit(bo, push(bo, 'x'.repeat(50_000))));
    expect(await packed.refusal()).toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect(client(new Replica(noise(2000), 'cy'), `${url}-2`)).rejects.toThrow(
      'the initial value takes',
    );
    await expectUnharmed();
  });

  test('the rate of messages', async () => {
    const { url, expectUnharmed } = await withAnn({ limits: { messagesPerSecond: 20 } });
    const raw = await rawClient(url, 'bo');
    for (let count = 0; count < 200; count++) raw.socket.send(frame('?'));
    expect(await raw.refusal()).toMatchObject({ code: 'RATE_LIMITED', retry: true });
    await expectUnharmed();
  });

  test('waiting deltas', async () => {
    const gate = gated(await directoryStorage(newFolder()));
    const { url } = await withAnn({ storage: gate.storage, limits: { waitingDeltas: 3 } });
    const [bo, raw] = [newReplica('bo'), await rawClient(url, 'bo')];
    gate.hold('append');
    for (let count = 0; count < 4; count++) raw.socket.send(edit(bo, push(bo, count)));
    expect(await raw.refusal().finally(gate.release)).toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  test("a slow reader's buffer, which a large document alone doesn't reach", async () => {
    const { url, ann, lines } = await withAnn({ limits: { bufferedBytes: 100_000 } });
    const raw = await rawClient(url, 'bo');
    raw.socket.pause();
    for (let count = 0; count < 300 && !lines.length; count++) await ann.save(noise(200_000));
    expect(lines).toEqual([expect.stringContaining('SLOW_READER')]);
    expect(await itemsAt(url)).toHaveLength(ann.items().length);
    expect(lines).toHaveLength(1);
  });

  test('the time before hello', async () => {
    const { url } = await startServer({ limits: { silenceMs: 150 } });
    expect(await (await rawClient(`${url}/a`)).closed).toBe(1006);
  });
});

describe('the server', () => {
  const statusFor = (url, options) =>
    new Promise((resolve) => {
      const socket = new WebSocket(url, options);
      socket.on('open', () => (socket.terminate(), resolve(101)));
      socket.on('error', ({ message }) => resolve(Number(message.slice(-3))));
    });

  test('checks Origin', async () => {
    const byDefault = `${(await startServer()).url}/a`;
    const listed = `${(await startServer({ origins: ['https://App.example.com/'] })).url}/a`;
    const any = `${(await startServer({ origins: ['*'] })).url}/a`;
    for (const [url, origin, host, status] of [
      [byDefault, undefined, undefined, 101],
      [byDefault, 'http://localhost:5173', undefined, 101],
      [byDefault, 'http://[::1]:5173', undefined, 101],
      [byDefault, 'http://192.0.2.7:4000', '192.0.2.7:4000', 101],
      [byDefault, 'http://192.0.2.8:4000', '192.0.2.7:4000', 403],
      [byDefault, 'https://example.com', undefined, 403],
      [byDefault, 'http://example.com:4000', 'example.com:4000', 403],
      [byDefault, 'http://127.0.0.1.example.com', undefined, 403],
      [byDefault, 'null', undefined, 403],
      [listed, 'https://app.example.com', undefined, 101],
      [listed, 'http://app.example.com', undefined, 403],
      [listed, 'http://localhost:5173', undefined, 403],
      [any, 'https://example.com', undefined, 101],
    ]) {
      expect([origin, await statusFor(url, { origin, headers: host && { host } })]).toEqual([origin, status]);
    }
  });

  test('mounts on an HTTP server, and leaves its other paths alone', async () => {
    const http = createServer((_, response) => response.end('app'));
    await once(http.listen(0, '127.0.0.1'), 'listening');
    const sync = new SyncServer({ storage: await directoryStorage(newFolder()) }).attach(http, '/sync');
    afterTest(() => http.close().closeAllConnections());
    const host = `127.0.0.1:${http.address().port}`;
    await (await client('ann', `ws://${host}/sync/a`)).save('one');
    expect(await statusFor(`ws://${host}/synced`)).toBe(404);

    const chat = new WebSocketServer({ noServer: true });
    http.on(
      'upgrade',
      (request, ...rest) => request.url === '/chat' && chat.handleUpgrade(request, ...rest, () => {}),
    );
    expect(await statusFor(`ws://${host}/chat`)).toBe(101);
    expect(await itemsAt(`ws://${host}/sync/a`)).toEqual(['one']);
    await sync.close();
    expect(await (await fetch(`http://${host}/`)).text()).toBe('app');
  });

  test('stores and acknowledges what has arrived before it closes', async () => {
    const gate = gated(await directoryStorage(newFolder()));
    const { server, ann } = await withAnn({ storage: gate.storage });
    gate.hold('append');
    const saved = ann.save('two');
    await eventually(() => gate.waiting.length).toBe(1);
    const closed = track(server.close());
    await sleep(50);
    expect(closed.state).toBe('pending');
    gate.release();
    await Promise.all([saved, closed.promise]);
  });

  test('leaves a damaged document alone, and serves the others', async () => {
    const first = await withAnn();
    await first.server.close();
    const [file] = logFilesIn(first.dir);
    writeFileSync(file, 'not a log');
    const { url, lines } = await startServer({ dir: first.dir });
    const { link } = dialIn('bo', `${url}/a`);
    await eventually(() => link.error?.code).toBe('STORAGE_FAILED');
    await (await client('bo', `${url}/b`)).save('one');
    expect([lines[0], readFileSync(file, 'utf8')]).toEqual([expect.stringContaining(file), 'not a log']);
  });

  test.each([
    [{ authorise() {} }, 'no option "authorise"'],
    [{ storage: Promise.resolve() }, 'await directoryStorage'],
    [{ limits: { messageBytes: -1 } }, 'messageBytes is a whole number'],
    [{ origins: ['example.com'] }, 'is no origin'],
    [{ origins: 'https://example.com' }, 'origins is a list'],
    [{ model: { id: 'string' } }, 'model'],
  ])('refuses bad options (%#)', (options, message) => {
    expect(() => new SyncServer({ storage: { open() {} }, ...options })).toThrow(message);
  });
});
