// Serves the built page, and relays deltas between all who have it open.
import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { preview } from 'vite';
import { relay } from './relay.js';
import { load, save } from './store.js';

const root = fileURLToPath(new URL('..', import.meta.url));

try {
  const { host, port, file } = parseArgs({
    options: {
      host: { type: 'string', default: '127.0.0.1' },
      port: { type: 'string', default: '4173' },
      file: { type: 'string', default: `${root}data/board.json` },
    },
  }).values;
  if (!/^\d+$/.test(port)) throw new Error(`--port takes a number, not "${port}".`);

  const replica = load(file);
  const server = await preview({
    root,
    configFile: false,
    preview: { host, port: Number(port), strictPort: true },
  });
  relay(server.httpServer as Server, replica, () => save(file, replica));
  const { local, network } = server.resolvedUrls!;
  console.log(`Open ${[...local, ...network].join(' or ')} in two windows. The board is kept in ${file}.`);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
