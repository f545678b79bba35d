import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type Server,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { checkType, type DocumentType } from '../documents/document-type.js';
import { Room } from '../documents/room.js';
import { badArgument, checkNames } from '../protocol/options.js';
import type { Storage } from '../storage/storage.js';
import { type AccessRequest, originTest, type Permission } from './admission.js';
import { Connection, type Host, TICKS } from './connection.js';
import { type Limits, limitsFrom } from './limits.js';

const GOING_AWAY = 1001;

/** The options of a `SyncServer`. */
export interface SyncServerOptions {
  /** Where documents are kept: `await directoryStorage(path)` or `await redisStorage(url)`. `close` closes it. */
  storage: Storage;
  /** Says what a client may do with a document, each time that it connects. Without it, all may write. */
  authorize?: (request: AccessRequest) => Permission | Promise<Permission>;
  /** What edits must respect, or a function that gives it for a document's name. */
  model?: DocumentType | ((name: string) => DocumentType | undefined);
  /** Whether a log that is folded also loses its overwritten values and deleted text, as by `replica.compact()`. */
  compact?: boolean;
  /** The origins whose pages may connect, or `['*']`. Without it, pages on loopback and at the server's IP address. */
  origins?: readonly string[];
  limits?: Partial<Limits>;
  /** Takes each line that is worth an operator's notice. The default is `console.warn`. */
  log?: (line: string) => void;
}

/** What `health` gives. */
export interface Health {
  /** Whether edits can be stored now. */
  ok: boolean;
  /** How many documents are in memory. */
  documents: number;
  connections: number;
}

/** Keeps the replicas that connect to it in step, and stores their edits. */
export class SyncServer {
  readonly #options: SyncServerOptions;
  readonly #host: Host;
  readonly #allowsOrigin: (request: IncomingMessage) => boolean;
  readonly #sockets: WebSocketServer;
  readonly #rooms = new Map<string, Room>();
  readonly #connections = new Map<Connection, Promise<void>>();
  readonly #ticker: NodeJS.Timeout;
  /** Each undoes an `attach` or a `listen`. */
  readonly #detachers: (() => void)[] = [];
  #closing: Promise<void> | undefined;

  constructor(options: SyncServerOptions) {
    checkNames(
      options,
      ['storage', 'authorize', 'model', 'compact', 'origins', 'limits', 'log'],
      'SyncServer',
    );
    const { storage, authorize = () => 'write', log = console.warn } = options;
    if (typeof storage?.open !== 'function') {
      throw badArgument('storage is what `await directoryStorage(path)` or `await redisStorage(url)` gives');
    }
    if (typeof authorize !== 'function' || typeof log !== 'function')
      throw badArgument('authorize and log are functions');
    if (typeof options.model !== 'function') checkType(options.model);
    const limits = limitsFrom(options.limits);
    this.#options = options;
    this.#allowsOrigin = originTest(options.origins);
    this.#host = {
      limits,
      authorize,
      roomFor: (name) => this.#roomFor(name),
      log: (line) => log(plain(line)),
    };
    this.#sockets = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: limits.messageBytes,
    });
    const tick = (): void => this.#connections.forEach((_, connection) => connection.tick());
    this.#ticker = setInterval(tick, limits.silenceMs / TICKS).unref();
  }

  /** Takes the WebSockets that reach `server` below `path`. The rest of their path names the document. */
  attach(server: Server, path = '/'): this {
    if (typeof path !== 'string' || !path.startsWith('/'))
      throw badArgument('the path to attach at starts with "/"');
    const prefix = path.replace(/\/?$/, '/');
    const onUpgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
      const asked = pathOf(request);
      if (`${asked}/`.startsWith(prefix)) this.#upgrade(request, socket, head, asked.slice(prefix.length));
      // Node leaves a socket to the listeners, so one that none of them wants would stay open.
      else if (server.listenerCount('upgrade') === 1) reject(socket, 404, `documents are below ${prefix}`);
    };
    server.on('upgrade', onUpgrade);
    this.#detachers.push(() => server.off('upgrade', onUpgrade));
    return this;
  }

  /** Starts an HTTP server of its own, which also answers `GET /health`. Gives its address, as `ws://host:port`. */
  async listen(port: number, host = '127.0.0.1'): Promise<string> {
    // Node takes an empty host for every interface, and a port that is no number for a file.
    if (!Number.isInteger(port) || !host)
      throw badArgument('listen takes a port number, and a host that is not empty');
    const server = createServer((request, response) => void this.#answer(request, response));
    this.attach(server);
    await once(server.listen({ port, host, backlog: 4096 }), 'listening');
    server.on('error', (error) => this.#host.log(`can't accept a connection: ${error.message}`));
    this.#detachers.push(() => server.close().closeAllConnections());
    const { address, port: chosen } = server.address() as AddressInfo;
    return `ws://${address.includes(':') ? `[${address}]` : address}:${chosen}`;
  }

  /** Asks storage whether it works. */
  async health(): Promise<Health> {
    const ok = await this.#options.storage.check().then(
      () => !this.#closing && ![...this.#rooms.values()].some((room) => room.cannotWrite),
      () => false,
    );
    return { ok, documents: this.#rooms.size, connections: this.#connections.size };
  }

  /** Stores and acknowledges the edits that have arrived, then closes every connection, and the storage. */
  close(): Promise<void> {
    return (this.#closing ??= this.#stop());
  }

  async #stop(): Promise<void> {
    clearInterval(this.#ticker);
    for (const detach of this.#detachers) detach();
    for (const connection of this.#connections.keys()) connection.stopListening();
    const rooms = [...this.#rooms.values()];
    await Promise.all(rooms.map((room) => room.drain()));
    for (const connection of this.#connections.keys()) connection.close(GOING_AWAY, 'the server is stopping');
    await Promise.all([...rooms.map((room) => room.close()), ...this.#connections.values()]);
    await this.#options.storage.close();
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, path: string): void {
    if (!this.#allowsOrigin(request)) {
      const origin = JSON.stringify(request.headers.origin);
      this.#host.log(
        `refused a page from ${origin}: to allow it, list it in origins, or give it as --origin`,
      );
      return reject(socket, 403, `the origin ${origin} is not allowed`);
    }
    this.#sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const connection = new Connection(webSocket, request, path, this.#host);
      const closed = new Promise<void>((resolve) => webSocket.once('close', () => resolve()));
      this.#connections.set(
        connection,
        closed.then(() => void this.#connections.delete(connection)),
      );
    });
  }

  /** A room leaves the map in the same step in which it stops taking members, so no client can join one that is going. */
  #roomFor(name: string): Room {
    let room = this.#rooms.get(name);
    if (!room) {
      const { storage, model, compact = false } = this.#options;
      room = new Room(name, {
        storage,
        type: typeof model === 'function' ? model(name) : model,
        compacts: compact,
        idleMs: this.#host.limits.idleMs,
        warn: (line) => this.#host.log(`document ${JSON.stringify(name)}: ${line}`),
        onClosed: () => this.#rooms.delete(name),
      });
      this.#rooms.set(name, room);
    }
    return room;
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (pathOf(request) !== '/health') {
      response.writeHead(426, { 'content-type': 'text/plain', upgrade: 'websocket' });
      return void response.end('This is a sync server: connect to it with deep/sync, or ask for /health.\n');
    }
    const health = await this.health();
    response.writeHead(health.ok ? 200 : 503, {
      'content-type': 'application/json',
      'cache-control': 'no-store',
    });
    response.end(`${JSON.stringify(health)}\n`);
  }
}

function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?', 1)[0];
}

function reject(socket: Duplex, status: number, reason: string): void {
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(reason)}`;
  socket.on('error', () => socket.destroy());
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${reason}`, () =>
    socket.destroy(),
  );
}

/** A line may quote a client, who must not start a line of their own or steer a terminal. */
function plain(line: string): string {
  return line.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (found) => `\\u{${found.codePointAt(0)!.toString(16)}}`,
  );
}
