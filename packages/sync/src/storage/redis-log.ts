// A document is one stream. Each entry has the fields `format`, which is 1, and `snapshot` or `delta`. A channel tells
// the other servers when to read, and carries their announcements.
import { randomUUID } from 'node:crypto';
import { DeepError } from '../../../runtime/src/index.js';
import type { RedisConnection, Subscriber } from './redis-connection.js';
import type { Entry, Log, LogListener } from './storage.js';

const FORMAT_VERSION = '1';

type StreamEntry = [id: Buffer, fields: Buffer[]];

/**
 * Gives the new position and the entries past the old one, and adds an entry if it is given one. The entry at the
 * position must still be there: that one test finds a fold, an eviction, and a restart that lost data.
 */
const EXCHANGE = `
local stream, position, kind, bytes, channel, writer = KEYS[1], unpack(ARGV)
local entries = {}
if position == '' then
  if redis.call('exists', stream) == 1 then return {} end
else
  entries = redis.call('xrange', stream, position, '+')
  if #entries == 0 or entries[1][1] ~= position then return {} end
end
local last = #entries > 0 and entries[#entries][1] or ''
table.remove(entries, 1)
if kind then
  last = redis.call('xadd', stream, '*', 'format', '${FORMAT_VERSION}', kind, bytes)
  if kind == 'snapshot' and position ~= '' then redis.call('xtrim', stream, 'minid', position) end
  redis.call('publish', channel, writer)
end
return { last, entries }`;

/** A document's log in Redis, which any number of servers append to. */
export class RedisLog implements Log {
  /** Starts each message on the channel. Alone, it says that the log has grown. */
  readonly #writer = randomUUID();
  readonly #subscriber: Subscriber;
  /** The id of the last entry read or written. */
  #position = '';

  constructor(
    private readonly redis: RedisConnection,
    private readonly key: string,
    channel: string,
    listener: LogListener,
  ) {
    this.#subscriber = {
      channel,
      onMessage: (text) => {
        if (text.startsWith(this.#writer)) return;
        if (text.length > this.#writer.length) listener.onAnnounce(text.slice(this.#writer.length));
        else listener.onChange();
      },
      onReconnect: () => listener.onChange(),
    };
  }

  async load(): Promise<Entry[]> {
    // Subscribing comes before any read, so that no write falls between the two.
    await this.redis.subscribe(this.#subscriber);
    const entries = await this.redis.send<StreamEntry[]>('xrange', this.key, '-', '+');
    this.#position = entries.at(-1)?.[0].toString() ?? '';
    return entries.map((entry) => this.#decode(entry));
  }

  read(): Promise<Entry[] | undefined> {
    return this.#exchange();
  }

  append({ kind, bytes }: Entry): Promise<Entry[] | undefined> {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return this.#exchange(kind, buffer, this.#subscriber.channel, this.#writer);
  }

  announce(text: string): void {
    this.redis.send('publish', this.#subscriber.channel, this.#writer + text).catch(() => {});
  }

  close(): Promise<void> {
    return this.redis.unsubscribe(this.#subscriber);
  }

  async #exchange(...write: (string | Buffer)[]): Promise<Entry[] | undefined> {
    await this.redis.subscribe(this.#subscriber);
    const command = ['eval', EXCHANGE, '1', this.key, this.#position, ...write];
    const [last, entries] = await this.redis.send<[Buffer, StreamEntry[]] | []>(...command);
    if (last) this.#position = last.toString();
    return entries?.map((entry) => this.#decode(entry));
  }

  #decode([id, [, format, kind, bytes]]: StreamEntry): Entry {
    if (String(format) === FORMAT_VERSION && bytes) return { kind: String(kind) as Entry['kind'], bytes };
    throw new DeepError(
      'UNSUPPORTED_VERSION',
      `the entry ${id} of ${JSON.stringify(this.key)} hasn't format ${FORMAT_VERSION}: upgrade deep if a newer one wrote it`,
    );
  }
}
