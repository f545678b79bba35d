import { appendFileSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { directoryStorage, redisStorage } from 'deep/server';
import { describe, expect, test } from 'vitest';
import { newFolder, startRedis, steadyPort } from './processes.js';
import { afterTest, command, describeWithRedis, eventually, logFilesIn } from './support.js';

const DEAF = { onChange() {}, onAnnounce() {} };
const snapshot = (text) => ({ kind: 'snapshot', bytes: Buffer.from(text) });
const delta = (text) => ({ kind: 'delta', bytes: Buffer.from(text) });

async function closing(opening) {
  const storage = await opening;
  afterTest(() => storage.close());
  return storage;
}

function open(storage, name = 'doc', listener = DEAF) {
  const log = storage.open(name, listener);
  afterTest(() => log.close());
  return log;
}

async function written(storage, entries, name) {
  const log = open(storage, name);
  await log.load();
  for (const entry of entries) expect(await log.append(entry)).toEqual([]);
  return log;
}

/** What every storage must do. `prepare` gives `start`, which opens it anew, and `erase`. */
function sharedSuite(prepare) {
  test('gives back its entries in order, byte for byte, after a restart', async () => {
    const { start } = await prepare();
    const everyByte = {
      kind: 'delta',
      bytes: Buffer.from(Array.from({ length: 70_000 }, (_, at) => at % 256)),
    };
    const entries = [snapshot('start'), delta('a'), everyByte, delta('b')];
    const storage = await start();
    await written(storage, entries);
    await storage.close();
    expect(await open(await start()).load()).toEqual(entries);
  });

  test('stores nothing for a document that is only opened', async () => {
    const log = open(await (await prepare()).start());
    expect([await log.load(), await log.read(), await log.load()]).toEqual([[], [], []]);
  });

  test('keeps documents apart, whatever their names', async () => {
    const storage = await (await prepare()).start();
    const names = [
      'a',
      'A',
      '../a',
      '..',
      'a/b',
      'a_b',
      'a\\b',
      'CON',
      'a\0',
      'a\n',
      '*',
      '\u00e9',
      'e\u0301',
      '😀'.repeat(128),
    ];
    for (const name of names) await written(storage, [snapshot(name)], name);
    for (const name of names) expect(await open(storage, name).load()).toEqual([snapshot(name)]);
  });

  test('drops what a snapshot replaces', async () => {
    const storage = await (await prepare()).start();
    await written(storage, [snapshot('0'), delta('1'), delta('2'), delta('3'), snapshot('4'), delta('5')]);
    const entries = await open(storage).load();
    expect(entries.slice(-2)).toEqual([snapshot('4'), delta('5')]);
    expect(entries.length).toBeLessThanOrEqual(3);
  });

  test('lets only the first of two start a document', async () => {
    const storage = await (await prepare()).start();
    const late = open(storage);
    await late.load();
    await written(storage, [snapshot('first')]);
    expect(await late.append(snapshot('second'))).toBeUndefined();
    expect(await late.load()).toEqual([snapshot('first')]);
  });

  test('takes no write, and says so, once its entries were erased or replaced', async () => {
    const { start, erase } = await prepare();
    const storage = await start();
    const log = await written(storage, [snapshot('old'), delta('a')]);
    await erase();
    expect([await log.read(), await log.append(delta('b'))]).toEqual([undefined, undefined]);
    await written(storage, [snapshot('new'), delta('c')]);
    expect(await log.append(delta('b'))).toBeUndefined();
    expect(await log.load()).toEqual([snapshot('new'), delta('c')]);
  });

  test('passes its check until it is closed', async () => {
    const storage = await (await prepare()).start();
    await storage.check();
    await storage.close();
    await expect(storage.check()).rejects.toMatchObject({ code: 'STORAGE_FAILED' });
  });
}

describe('a directory', () => {
  const start = (dir, log = () => {}) => closing(directoryStorage(dir, { log }));

  sharedSuite(() => {
    const dir = join(newFolder(), 'made/when/needed');
    return { start: () => start(dir), erase: () => logFilesIn(dir).forEach((file) => rmSync(file)) };
  });

  test('never takes a name for a path', async () => {
    const parent = newFolder();
    const storage = await start(join(parent, 'data'));
    for (const name of ['../outside', join(parent, 'absolute'), '.lock-a-1-b'])
      await written(storage, [snapshot('')], name);
    expect(readdirSync(parent)).toEqual(['data']);
    expect(logFilesIn(join(parent, 'data'))).toHaveLength(3);
  });

  test('drops a last write that was torn at any byte, and goes on', async () => {
    const dir = newFolder();
    const lines = [];
    const storage = await start(dir, (line) => lines.push(line));
    const kept = [snapshot('start'), delta('kept')];
    const log = await written(storage, kept);
    const [file] = logFilesIn(dir);
    const { length } = readFileSync(file);
    await log.append(delta('torn'));
    const whole = readFileSync(file);
    for (let cut = length + 1; cut < whole.length; cut++) {
      // Some file systems grow the file before its data arrive.
      for (const zeros of [0, whole.length - cut]) {
        writeFileSync(file, Buffer.concat([whole.subarray(0, cut), Buffer.alloc(zeros)]));
        expect(await log.load()).toEqual(kept);
        await log.append(delta('next'));
        expect(await log.load()).toEqual([...kept, delta('next')]);
      }
    }
    expect(lines[0]).toBe(`dropped a torn write of 1 bytes from the end of ${file}`);
  });

  test('refuses a file with damage before its last write, and leaves it alone', async () => {
    const dir = newFolder();
    const log = await written(await start(dir), [snapshot('start'), delta('middle')]);
    const [file] = logFilesIn(dir);
    const { length } = readFileSync(file);
    await log.append(delta('last'));
    const whole = readFileSync(file);
    for (let at = whole.indexOf('\n') + 1; at < length; at++) {
      const damaged = Buffer.from(whole);
      damaged[at] ^= 0x10;
      writeFileSync(file, damaged);
      await expect(log.load()).rejects.toThrow(`${file} is damaged at byte`);
      expect(readFileSync(file)).toEqual(damaged);
    }
    writeFileSync(file, 'deep-log 2 "doc"\n');
    await expect(log.load()).rejects.toMatchObject({ code: 'UNSUPPORTED_VERSION' });
  });

  test('keeps a second server out until the first has closed', async () => {
    const dir = newFolder();
    const first = await start(dir);
    await expect(start(dir)).rejects.toThrow(`another server (process ${process.pid}) is using ${dir}`);
    await first.check();
    await first.close();
    await (await start(dir)).check();
  });

  test('keeps out a server while one in another container touches its lock', async () => {
    const dir = newFolder();
    const lock = join(dir, '.lock-elsewhere-999999999-x');
    appendFileSync(lock, '');
    const timer = setInterval(() => utimesSync(lock, new Date(), new Date()), 100);
    await expect(start(dir).finally(() => clearInterval(timer))).rejects.toThrow('another server');
  });

  test('stores nothing more once its lock is taken away', async () => {
    const dir = newFolder();
    const log = await written(await start(dir), [snapshot('start')]);
    rmSync(
      join(
        dir,
        readdirSync(dir).find((name) => name.startsWith('.lock')),
      ),
    );
    await expect(log.append(delta('a'))).rejects.toThrow('is gone');
  });
});

describeWithRedis('Redis as storage', () => {
  const start = (url, options) => closing(redisStorage(url, { log() {}, ...options }));

  sharedSuite(async () => {
    const redis = await startRedis();
    return { start: () => start(redis.url), erase: () => command(redis, 'FLUSHALL') };
  });

  test("tells each server of the others' entries and announcements, and a fold keeps those it hadn't read", async () => {
    const { url } = await startRedis();
    const heard = [];
    const first = await written(await start(url), [snapshot('0')]);
    const second = open(await start(url), 'doc', {
      onChange: () => heard.push('change'),
      onAnnounce: (text) => heard.push(text),
    });
    await second.load();
    await first.append(delta('1'));
    first.announce('hello');
    await eventually(() => heard).toEqual(['change', 'hello']);
    expect(await second.append(snapshot('of 0'))).toEqual([delta('1')]);
    expect(await first.read()).toEqual([snapshot('of 0')]);
    expect(await first.load()).toContainEqual(delta('1'));
  });

  test('keeps prefixes and databases apart', async () => {
    const { url } = await startRedis();
    await written(await start(url), [snapshot('0')]);
    expect(await open(await start(url, { prefix: 'other:' })).load()).toEqual([]);
    expect(await open(await start(`${url}/1`)).load()).toEqual([]);
  });

  test('warns of settings that can lose edits', async () => {
    const lines = [];
    const log = (line) => lines.push(line);
    await start((await startRedis()).url, { log });
    expect(lines).toEqual([]);
    await start((await startRedis('--appendfsync', 'everysec', '--maxmemory-policy', 'allkeys-lru')).url, {
      log,
    });
    expect(lines).toEqual([
      expect.stringContaining('until it has appendfsync always, maxmemory-policy noeviction'),
    ]);
  });

  test("says why it can't connect, without the password", async () => {
    const { port } = await startRedis('--requirepass', 'right');
    await (await start(`redis://:right@127.0.0.1:${port}`)).check();
    for (const [at, cause] of [
      [port, 'WRONGPASS'],
      [await steadyPort(), 'ECONNREFUSED'],
    ]) {
      const { message } = await start(`redis://:hunter2@127.0.0.1:${at}`).catch((error) => error);
      expect(message).toMatch(new RegExp(`^can't connect to Redis at 127.0.0.1:${at}: .*${cause}`));
      expect(message).not.toContain('hunter2');
    }
  });
});
