// Real servers on loopback, for the tests and the proof. `stopAll` ends those that are still running.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/plugins/src/cli/main.js', import.meta.url));

export const hasRedis = !spawnSync('redis-server', ['--version']).error;

const running = new Set();
const folders = [];

export function newFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'deep-sync-')));
  return folders.at(-1);
}

export async function stopAll() {
  await Promise.all([...running].map((each) => each.stop('SIGKILL')));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** Starts a program. `ready` gives the first match of `pattern` in its output, or rejects with that if it ends first. */
export function launch(command, args, pattern) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'close').then(([code]) => (running.delete(handle), code));
  const handle = { child, ended, output: '', stop: (signal) => (child.kill(signal), ended) };
  handle.ready = new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const match = pattern.exec((handle.output += chunk));
        if (match) resolve(match);
      });
    }
    ended.then((code) => reject(new Error(`exit ${code}: ${handle.output}`)), reject);
  });
  running.add(handle);
  return handle;
}

/** Starts `deep serve`. `fileBlocks` bounds the size of its files, in blocks of 512 bytes, as a full disk would. */
export function launchServe(args, { port = 0, fileBlocks } = {}) {
  const command = [process.execPath, CLI, 'serve', '--port', String(port), ...args];
  if (fileBlocks) command.unshift('sh', '-c', `ulimit -f ${fileBlocks} && exec "$@"`, 'sh');
  return launch(command[0], command.slice(1), /listening on (ws:\/\/\S+:(\d+)),/);
}

/** As `launchServe`, and waits until it listens. */
export async function serve(args, options) {
  const server = launchServe(args, options);
  const [, url, port] = await server.ready;
  return Object.assign(server, { url, port: Number(port) });
}

/** A free port below those that the system hands out, so that no one takes it while its server restarts. */
export async function steadyPort() {
  for (;;) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    const probe = createServer().listen(port, '127.0.0.1');
    if (await once(probe, 'listening').catch(() => false)) {
      await once(probe.close(), 'close');
      return port;
    }
  }
}

/** Starts Redis with the settings that the promise needs. `start` runs it again on the same port, and `dir` if given. */
export async function startRedis(...settings) {
  const port = await steadyPort();
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    dir: newFolder(),
    async start(dir = redis.dir) {
      const durable = ['--appendonly', 'yes', '--appendfsync', 'always', '--save', ''];
      const args = [
        '--bind',
        '127.0.0.1',
        '--port',
        String(port),
        '--dir',
        (redis.dir = dir),
        ...durable,
        ...settings,
      ];
      const process = launch('redis-server', args, /Ready to accept connections/);
      redis.stop = process.stop;
      await process.ready;
    },
  };
  await redis.start();
  return redis;
}
