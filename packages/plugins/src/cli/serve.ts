import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DeepError } from '../../../runtime/src/index.js';
import {
  directoryStorage,
  redisStorage,
  SyncServer,
  type SyncServerOptions,
} from '../../../sync/src/server.js';
import { Exit, readArguments, usageError } from './command.js';

/** The command's `--help`. */
export const help = `Usage: deep serve (--dir DIR | --redis URL) [options]

Keeps replicas in sync over WebSockets, and stores their edits. A client connects to
ws://HOST:PORT/NAME with deep/sync. GET /health says whether edits can be stored.

  --dir DIR        keep documents in this directory, which one server can use at a time
  --redis URL      keep them in Redis, which any number of servers can share
  --port N         the port; 4000 by default, and 0 for any that is free
  --host HOST      the address to listen on; 127.0.0.1 by default
  --origin ORIGIN  let pages from this origin connect, and no others; repeat it for more
  --compact        drop overwritten values and deleted text when a log is folded
  --config FILE    a module whose default export has authorize, model, origins or limits

SIGTERM or Ctrl+C stores the edits that have arrived, and stops.

Exit code: 0 stopped cleanly, 2 trouble.`;

/** `deep serve`: runs a sync server until it is told to stop. */
export async function run(args: string[]): Promise<number> {
  const { dir, redis, port, host, origin, compact, config } = readArguments(args, [], {
    dir: { type: 'string' },
    redis: { type: 'string' },
    port: { type: 'string', default: '4000' },
    host: { type: 'string', default: '127.0.0.1' },
    origin: { type: 'string', multiple: true },
    compact: { type: 'boolean' },
    config: { type: 'string' },
  }).values;
  if (!dir === !redis) throw usageError('give one of --dir DIR and --redis URL');
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw usageError(`--port takes 0 to 65535, not "${port}"`);
  if (!host) throw usageError('--host takes an address, such as 0.0.0.0 for every interface');
  const options = {
    ...(config !== undefined && (await loadConfig(config))),
    ...(origin && { origins: origin }),
    ...(compact && { compact }),
  };

  const storage = await (dir ? directoryStorage(dir, { log }) : redisStorage(redis!, { log }));
  let server: SyncServer | undefined;
  try {
    server = new SyncServer({ log, ...options, storage });
    const url = await server.listen(Number(port), host).catch((cause: Error) => {
      throw new DeepError('CANNOT_LISTEN', `can't listen on ${host}:${port}: ${cause.message}`, { cause });
    });
    const stopped = nextSignal();
    // The URL of Redis may hold a password.
    log(`listening on ${url}, with documents in ${dir ? resolve(dir) : `Redis at ${new URL(redis!).host}`}`);
    if (!options.authorize && !/^ws:\/\/(127\.|\[::1\])/.test(url)) {
      log(
        'warning: whoever reaches this address can read and edit every document: give authorize in --config',
      );
    }
    log(`stopping on ${await stopped}`);
  } finally {
    await (server ?? storage).close();
  }
  log('stopped');
  // The config's own connections, such as a pool for `authorize`, would keep the process alive.
  setTimeout(() => process.exit(), 1000).unref();
  return Exit.ok;
}

function log(line: string): void {
  console.log(`${new Date().toISOString()} ${line}`);
}

async function loadConfig(file: string): Promise<Partial<SyncServerOptions>> {
  const module = await import(pathToFileURL(resolve(file)).href).catch((cause: Error) => {
    throw new DeepError('FILE_ERROR', `can't load ${file}: ${cause.message}`, { cause });
  });
  if (typeof module.default === 'object' && module.default) return module.default;
  throw new DeepError(
    'FILE_ERROR',
    `${file} has no options as its default export: write export default { authorize }`,
  );
}

/** After the first, a signal has its usual effect, and ends a server that can't finish. */
function nextSignal(): Promise<string> {
  return new Promise((done) => {
    function onSignal(signal: string): void {
      process.off('SIGTERM', onSignal).off('SIGINT', onSignal);
      done(signal);
    }
    process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  });
}
