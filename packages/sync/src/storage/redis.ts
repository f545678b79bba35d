import { badArgument, checkAmount, checkNames } from '../protocol/options.js';
import { RedisConnection } from './redis-connection.js';
import { RedisLog } from './redis-log.js';
import { messageOf, type Storage, storageFailed } from './storage.js';

/** The options of `redisStorage`. */
export interface RedisOptions {
  /** Starts the name of every key and channel. The default is `deep:`. */
  prefix?: string;
  /** After how many milliseconds without an answer the connection is replaced. The default is 10,000. */
  timeout?: number;
  /** Takes each line that is worth an operator's notice. The default is `console.warn`. */
  log?: (line: string) => void;
}

/** Keeps each document in a Redis stream, which any number of servers can share. Rejects if Redis can't be reached. */
export async function redisStorage(url: string, options: RedisOptions = {}): Promise<Storage> {
  if (!URL.canParse(url) || !/^rediss?:$/.test(new URL(url).protocol)) {
    throw badArgument("Redis's address is a URL such as redis://127.0.0.1:6379, or rediss:// for TLS");
  }
  checkNames(options, ['prefix', 'timeout', 'log'], 'redisStorage');
  const { prefix = 'deep:', timeout = 10_000, log = console.warn } = options;
  checkAmount(timeout, 'timeout');
  const redis = await RedisConnection.open(url, timeout, log);
  try {
    await checkServer(redis, log);
  } catch (error) {
    redis.close();
    throw error;
  }
  // All of a server's databases share its channels.
  const database = Number(new URL(url).pathname.slice(1));
  return {
    open: (name, listener) =>
      new RedisLog(redis, `${prefix}doc:${name}`, `${prefix}${database}:${name}`, listener),
    check: async () => void (await redis.send('ping')),
    close: async () => redis.close(),
  };
}

/** Refuses a Redis that can't work, and warns of one that can lose what it has acknowledged. */
async function checkServer(redis: RedisConnection, warn: (line: string) => void): Promise<void> {
  const { version, mode } = fieldsOf(await redis.send('hello', '3'));
  if (mode !== 'standalone' || version.startsWith('6.0.')) {
    throw storageFailed(
      `deep needs one Redis server of version 6.2 or later, and this is ${version} in ${mode} mode`,
    );
  }
  try {
    const replies = ['append*', 'no-append*', 'maxmemory*'].map((names) =>
      redis.send('config', 'get', names),
    );
    const settings: Record<string, string> = Object.assign({}, ...(await Promise.all(replies)).map(fieldsOf));
    const needed = { appendonly: 'yes', appendfsync: 'always', 'no-appendfsync-on-rewrite': 'no' };
    const wrong = Object.entries(needed).filter(([name, value]) => settings[name] !== value);
    if (settings['maxmemory-policy']?.startsWith('allkeys')) wrong.push(['maxmemory-policy', 'noeviction']);
    if (wrong.length) {
      warn(
        `warning: Redis can lose acknowledged edits until it has ${wrong.map((pair) => pair.join(' ')).join(', ')}`,
      );
    }
  } catch (error) {
    warn(`warning: can't tell whether Redis has appendonly yes and appendfsync always: ${messageOf(error)}`);
  }
}

function fieldsOf(reply: unknown): Record<string, string> {
  return Object.fromEntries(Object.entries(reply as object).map(([name, value]) => [name, String(value)]));
}
