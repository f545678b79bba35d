import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, serve, steadyPort } from './processes.js';
import { client, dialIn, eventually, itemsAt, noise, track } from './support.js';

const health = (server) => fetch(`http://127.0.0.1:${server.port}/health`);

test('needs only a directory, listens on loopback, reports its health, and stops cleanly on SIGTERM', async () => {
  const dir = join(newFolder(), 'data');
  const server = await serve(['--dir', dir]);
  expect(server.url).toBe(`ws://127.0.0.1:${server.port}`);
  await (await client('ann', `${server.url}/health`)).save('one');
  expect(await (await health(server)).json()).toEqual({ ok: true, documents: 1, connections: 1 });
  expect(await server.stop('SIGTERM')).toBe(0);
  expect(server.output).toMatch(/^\S+Z listening on .*\n\S+Z stopping on SIGTERM\n\S+Z stopped\n$/);
  expect(readdirSync(dir)).toEqual([expect.stringMatching(/^health-\w+\.log$/)]);
  expect(await itemsAt(`${(await serve(['--dir', dir])).url}/health`)).toEqual(['one']);
});

test('refuses a directory or a port that another server has', async () => {
  const dir = newFolder();
  const first = await serve(['--dir', dir]);
  await expect(serve(['--dir', dir])).rejects.toThrow(
    `exit 2: deep serve: another server (process ${first.child.pid})`,
  );
  await expect(serve(['--dir', newFolder()], first)).rejects.toThrow(
    `exit 2: deep serve: can't listen on 127.0.0.1:${first.port}`,
  );
  await (await client('ann', `${first.url}/a`)).save('one');
});

test('takes authorize from --config', async () => {
  const config = join(newFolder(), 'sync.config.mjs');
  writeFileSync(
    config,
    "setInterval(() => {}, 1000); export default { authorize: ({ token }) => token === 'key' && 'write' };",
  );
  const server = await serve(['--dir', newFolder(), '--config', config]);
  await client('ann', `${server.url}/a`, { token: 'key' });
  await expect(client('bo', `${server.url}/a`)).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  expect(await server.stop('SIGTERM')).toBe(0);
});

test.each([
  [[], 'give one of --dir DIR and --redis URL'],
  [['--dir', 'a', '--redis', 'redis://127.0.0.1'], 'give one of'],
  [['--dir', 'a', '--port', '70000'], '--port takes 0 to 65535'],
  [['--dir', 'package.json'], "can't keep documents in"],
  [['--redis', 'localhost'], 'is a URL such as redis://'],
  [['--dir', 'a', '--config', 'missing.js'], "can't load missing.js"],
])('explains %j', async (args, message) => {
  await expect(serve(args)).rejects.toThrow(new RegExp(`^exit 2: deep serve: .*${message}`));
});

test.skipIf(process.platform === 'win32')(
  'acknowledges nothing that a full disk refuses, and all once there is room',
  async () => {
    const [dir, port] = [newFolder(), await steadyPort()];
    const server = await serve(['--dir', dir], { port, fileBlocks: 8 });
    const [ann, bo] = [dialIn('ann', `${server.url}/a`), dialIn('bo', `${server.url}/a`)];
    await ann.save('fits');
    const large = noise(20_000);
    const saved = track(ann.save(large));
    await eventually(() => ann.link.error?.code).toBe('STORAGE_FAILED');
    expect((await health(server)).status).toBe(503);
    expect(await itemsAt(`${server.url}/a`)).toEqual(['fits']);
    await eventually(bo.items).toEqual(['fits']);
    await bo.save('fits too');
    expect([saved.state, server.output]).toEqual(['pending', expect.stringContaining('EFBIG')]);

    await server.stop('SIGKILL');
    await serve(['--dir', dir], { port });
    await saved.promise;
    expect((await itemsAt(`${server.url}/a`)).toSorted()).toEqual([large, 'fits', 'fits too'].toSorted());
  },
);
