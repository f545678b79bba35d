import { DeepError } from '../../../runtime/src/index.js';
import { messageOf, storageFailed } from './storage.js';

/** The part of the official client that is used. */
interface Client {
  readonly isOpen: boolean;
  on(event: 'error', listener: (error: unknown) => void): unknown;
  connect(): Promise<unknown>;
  destroy(): void;
  sendCommand(command: (string | Buffer)[], options: object): Promise<unknown>;
  subscribe(channel: string, listener: (text: string) => void): Promise<void>;
  unsubscribe(channel: string, listener: (text: string) => void): Promise<void>;
}

/** Hears one channel. */
export interface Subscriber {
  readonly channel: string;
  onMessage(this: void, text: string): void;
  /** The connection is back, and messages may have been missed. */
  onReconnect(): void;
}

const RETRY_MS = 250;

/** RESP's mark for a string, whose replies are wanted as bytes. */
const AS_BYTES = { typeMapping: { ['$'.charCodeAt(0)]: Buffer } };

/**
 * One connection to Redis, for commands and channels both, that replaces itself when it drops or falls silent.
 * A command fails at once while there is none, and is never sent again unasked.
 */
export class RedisConnection {
  #client: Client | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;
  /** Each subscriber's subscription on the current client, once it has asked for one. */
  readonly #subscribers = new Map<Subscriber, Promise<void> | undefined>();

  private constructor(
    private readonly createClient: () => Client,
    private readonly timeout: number,
    private readonly warn: (line: string) => void,
  ) {}

  static async open(url: string, timeout: number, warn: (line: string) => void): Promise<RedisConnection> {
    const { createClient } = await import('redis').catch((cause: unknown) => {
      throw storageFailed(
        "Redis needs the package `redis`, which can't be loaded: run `npm install redis`",
        cause,
      );
    });
    // RESP 3 lets a connection that has subscribed run commands.
    const options = {
      url,
      RESP: 3,
      socket: { reconnectStrategy: false },
      maintNotifications: 'disabled',
    } as const;
    const connection = new RedisConnection(() => createClient(options) as unknown as Client, timeout, warn);
    await connection.#connect().catch((cause: unknown) => {
      throw storageFailed(`can't connect to Redis at ${new URL(url).host}`, cause);
    });
    return connection;
  }

  /** The reply, with its strings as Buffers. */
  send<Reply>(...command: (string | Buffer)[]): Promise<Reply> {
    return this.#call((client) => client.sendCommand(command, AS_BYTES) as Promise<Reply>);
  }

  /** Resolves once `subscriber` hears its channel. After `onReconnect` it must ask again. */
  async subscribe(subscriber: Subscriber): Promise<void> {
    const subscription =
      this.#subscribers.get(subscriber) ??
      this.#call((client) => client.subscribe(subscriber.channel, subscriber.onMessage));
    this.#subscribers.set(subscriber, subscription);
    await subscription.catch((error: unknown) => {
      if (this.#subscribers.get(subscriber) === subscription) this.#subscribers.set(subscriber, undefined);
      throw error;
    });
  }

  async unsubscribe(subscriber: Subscriber): Promise<void> {
    const subscription = this.#subscribers.get(subscriber);
    this.#subscribers.delete(subscriber);
    if (!subscription) return;
    // If this fails the connection is lost, and the subscription with it.
    await this.#call((client) => client.unsubscribe(subscriber.channel, subscriber.onMessage)).catch(
      () => {},
    );
  }

  close(): void {
    this.#isClosed = true;
    this.#drop();
  }

  async #connect(): Promise<void> {
    const client = this.createClient();
    client.on('error', (error) => this.#lose(client, error));
    try {
      // While Redis loads its data, it accepts connections and refuses PING.
      await this.#inTime(client.connect().then(() => client.sendCommand(['ping'], {})));
      if (this.#isClosed) throw storageFailed('the storage is closed');
    } catch (error) {
      if (client.isOpen) client.destroy();
      throw error;
    }
    this.#client = client;
    // A firewall that forgets an idle connection tells neither end.
    this.#timer = setInterval(() => this.send('ping').catch(() => {}), this.timeout / 2);
  }

  async #call<Reply>(work: (client: Client) => Promise<Reply>): Promise<Reply> {
    const client = this.#client;
    if (!client) throw storageFailed('there is no connection to Redis');
    try {
      return await this.#inTime(work(client));
    } catch (error) {
      // After a failover, the address may lead to the new primary.
      if (error instanceof DeepError || messageOf(error).includes('READONLY')) this.#lose(client, error);
      throw error;
    }
  }

  #inTime<Reply>(reply: Promise<Reply>): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(storageFailed(`Redis gave no answer in ${this.timeout} ms`)),
        this.timeout,
      );
      reply.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  #lose(client: Client, error: unknown): void {
    if (client !== this.#client) return;
    this.warn(`lost the connection to Redis: ${messageOf(error)}`);
    this.#drop();
    this.#retry();
  }

  #drop(): void {
    const client = this.#client;
    this.#client = undefined;
    clearTimeout(this.#timer);
    for (const subscriber of this.#subscribers.keys()) this.#subscribers.set(subscriber, undefined);
    if (client?.isOpen) client.destroy();
  }

  #retry(): void {
    if (this.#isClosed) return;
    const onConnect = (): void => {
      this.warn('connected to Redis again');
      for (const subscriber of this.#subscribers.keys()) subscriber.onReconnect();
    };
    this.#timer = setTimeout(() => this.#connect().then(onConnect, () => this.#retry()), RETRY_MS);
  }
}
