// Serves the built page, with a sync server mounted at /sync.
import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { directoryStorage, SyncServer } from 'deep/server';
import { preview } from 'vite';
import { replicaOptions } from '../board.js';

const root = fileURLToPath(new URL('..', import.meta.url));

try {
  const { host, port, dir } = parseArgs({
    options: {
      host: { type: 'string', default: '127.0.0.1' },
      port: { type: 'string', default: '4173' },
      dir: { type: 'string', default: `${root}data` },
    },
  }).values;
  if (!/^\d+$/.test(port)) throw new Error(`--port takes a number, not "${port}".`);

  const sync = new SyncServer({
    storage: await directoryStorage(dir),
    model: replicaOptions.model,
    authorize: ({ name }) => (name === 'board' ? 'write' : 'none'),
  });
  const server = await preview({
    root,
    configFile: false,
    preview: { host, port: Number(port), strictPort: true },
  });
  sync.attach(server.httpServer as Server, '/sync');
  const { local, network } = server.resolvedUrls!;
  console.log(`Open ${[...local, ...network].join(' or ')} in two windows. The board is kept in ${dir}.`);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
