import { cpSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Replica } from 'deep/crdt';
import { redisStorage } from 'deep/server';
import { expect, test } from 'vitest';
import { newFolder, startRedis } from './processes.js';
import {
  client,
  command,
  describeWithRedis,
  dialIn,
  eventually,
  itemsAt,
  push,
  startProxy,
  startServer,
  track,
} from './support.js';

async function serverOn({ url }, { timeout, ...options } = {}) {
  return startServer({ storage: await redisStorage(url, { timeout, log() {} }), ...options });
}

/** The items that a new server finds in Redis. */
const storedIn = async (redis) => itemsAt(`${(await serverOn(redis)).url}/a`);

describeWithRedis('servers that share Redis', () => {
  test('share edits and presence, and a client may move between them', async () => {
    const redis = await startRedis();
    const [left, right] = [await serverOn(redis), await serverOn(redis)];
    const ann = await client('ann', `${left.url}/a`);
    ann.link.presence.set('Ann-the-secret');
    await ann.save('one');
    const bo = await client('bo', `${right.url}/a`);
    await eventually(() => bo.link.presence.peers).toMatchObject([
      { nodeId: 'ann', state: 'Ann-the-secret' },
    ]);
    await bo.save('two');
    await eventually(ann.items).toEqual(['one', 'two']);
    expect(await command(redis, 'KEYS', '*')).toEqual(['deep:doc:a']);
    expect(JSON.stringify(await command(redis, 'XRANGE', 'deep:doc:a', '-', '+'))).not.toContain('secret');

    await left.server.close();
    await eventually(() => bo.link.presence.peers).toEqual([]);
    await (await client(ann.replica, `${right.url}/a`)).save('three');
    await eventually(bo.items).toEqual(['one', 'two', 'three']);
  });

  test('agree on one start when two clients bring different ones at once', async () => {
    const redis = await startRedis();
    const servers = [await serverOn(redis), await serverOn(redis)];
    for (let round = 0; round < 10; round++) {
      const joins = servers.map(({ url }, index) => client(new Replica({ index }, 'ann'), `${url}/${round}`));
      const outcomes = (await Promise.allSettled(joins)).map(({ reason }) => reason?.code ?? 'joined');
      expect(outcomes.toSorted()).toEqual(['DIFFERENT_ORIGIN', 'joined']);
    }
  });

  test('lose nothing while both write and fold', async () => {
    const redis = await startRedis();
    const servers = [await serverOn(redis), await serverOn(redis)];
    const clients = await Promise.all(
      [0, 1, 2, 3].map((index) => client(`c${index}`, `${servers[index % 2].url}/a`)),
    );
    await Promise.all(
      clients.map(async ({ save }, index) => {
        for (let count = 0; count < 150; count++) await save(`${index} ${count}`.padEnd(300));
      }),
    );
    const items = await storedIn(redis);
    expect(new Set(items).size).toBe(600);
    for (const each of clients) await eventually(each.items).toEqual(items);
    const [[, oldest]] = await command(redis, 'XRANGE', 'deep:doc:a', '-', '+', 'COUNT', '1');
    expect(oldest[2]).toBe('delta');
    expect(servers.flatMap(({ lines }) => lines)).toEqual([]);
  });

  test('keep hearing of one document when another closes, or the same one closes and opens again', async () => {
    const redis = await startRedis();
    const [left, right] = [await serverOn(redis, { limits: { idleMs: 1 } }), await serverOn(redis)];
    const [ann, bo] = [await client('ann', `${left.url}/a`), await client('bo', `${right.url}/a`)];
    for (const name of ['b', 'a:b', 'a*', 'ab']) await itemsAt(`${left.url}/${name}`);
    await eventually(async () => (await left.server.health()).documents).toBe(1);
    await bo.save('one');
    await eventually(ann.items).toEqual(['one']);

    let { link } = ann;
    for (let round = 0; round < 30; round++) {
      link.close();
      await sleep(round % 4);
      ({ link } = await client(ann.replica, `${left.url}/a`));
      await bo.save(round);
      await eventually(ann.items).toContain(round);
    }
  });

  test.each(['cut', 'freeze'])('catch up when an idle connection to Redis drops (%s)', async (drop) => {
    const redis = await startRedis();
    const proxy = await startProxy(redis.url);
    const [left, right] = [await serverOn(proxy, { timeout: 1000 }), await serverOn(redis)];
    const [ann, bo] = [await client('ann', `${left.url}/a`), await client('bo', `${right.url}/a`)];
    proxy[drop]();
    await bo.save('during');
    await eventually(ann.items).toEqual(['during']);
    await bo.save('after');
    await eventually(ann.items).toEqual(['during', 'after']);
  });

  test('acknowledge nothing while Redis is away or full, and everything afterwards', async () => {
    const redis = await startRedis();
    const { url, server } = await serverOn(redis);
    const [ann, bo] = [await client('ann', `${url}/a`), await client('bo', `${url}/a`)];
    const limit = (bytes) => () => command(redis, 'CONFIG', 'SET', 'maxmemory', bytes);
    for (const [item, fail, mend] of [
      ['away', () => redis.stop('SIGKILL'), redis.start],
      ['full', limit('1'), limit('0')],
    ]) {
      await fail();
      const saved = track(ann.save(item));
      await eventually(() => ann.link.error?.code).toBe('STORAGE_FAILED');
      await sleep(200);
      expect([saved.state, (await server.health()).ok, bo.items().includes(item)]).toEqual([
        'pending',
        false,
        false,
      ]);
      await mend();
      await saved.promise;
      await eventually(bo.items).toContain(item);
      expect((await server.health()).ok).toBe(true);
    }
    expect(await storedIn(redis)).toEqual(['away', 'full']);
  });

  test('put back from memory what Redis loses, wholly or in part, even if its author has left', async () => {
    const redis = await startRedis();
    const [left, right] = [await serverOn(redis), await serverOn(redis)];
    const [ann, bo] = [await client('ann', `${left.url}/a`), await client('bo', `${right.url}/a`)];
    await ann.save('backed up');
    const backup = newFolder();
    cpSync(redis.dir, backup, { recursive: true });
    await ann.save('not backed up');
    ann.link.close();

    const restartIn = (dir) => async () => (await redis.stop('SIGKILL'), redis.start(dir));
    const expected = ['backed up', 'not backed up'];
    for (const lose of [restartIn(backup), restartIn(newFolder()), () => command(redis, 'FLUSHALL')]) {
      await eventually(bo.items).toEqual(expected);
      await lose();
      expected.push(expected.length);
      await bo.save(expected.at(-1));
      expect(await storedIn(redis)).toEqual(expected);
    }
  });

  test('get a document back from its clients when Redis and every server have lost it', async () => {
    const first = await serverOn(await startRedis());
    const [ann, bo] = [await client('ann', `${first.url}/a`), await client('bo', `${first.url}/a`)];
    await ann.save('from ann, who never returns');
    await eventually(bo.items).toHaveLength(1);
    await first.server.close();
    push(bo.replica, 'from bo');

    const { url } = await serverOn(await startRedis());
    const newcomer = await client('cy', `${url}/a`);
    await dialIn(bo.replica, `${url}/a`).link.saved();
    await eventually(newcomer.items).toEqual(['from ann, who never returns', 'from bo']);
  });
});
