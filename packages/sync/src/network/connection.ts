import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import { DeepError } from '../../../runtime/src/index.js';
import { Author } from '../documents/author.js';
import type { Member } from '../documents/member.js';
import type { Room } from '../documents/room.js';
import {
  badMessage,
  type ClientMessage,
  FROM_CLIENT,
  FROM_SERVER,
  type Hello,
  readMessage,
  type ServerMessage,
  writeMessage,
} from '../protocol/messages.js';
import { Rate } from '../protocol/rate.js';
import { messageOf } from '../storage/storage.js';
import { type AccessRequest, grantOf, nameIn, type Permission } from './admission.js';
import type { Limits } from './limits.js';

/** How many times within `silenceMs` the server calls `tick`. */
export const TICKS = 3;

/** How long a client that has been refused may take to read why. */
const FAREWELL_MS = 2000;

/** An error may quote what a client sent, which can be long. */
const MAX_REASON_LENGTH = 1000;

const CloseCode = { refused: 1008, tryAgain: 1013 };

/** What a connection needs of its server. */
export interface Host {
  readonly limits: Limits;
  authorize(request: AccessRequest): Permission | Promise<Permission>;
  roomFor(name: string): Room;
  log(line: string): void;
}

/** One client's socket: admits it to a room, and holds it to the limits. */
export class Connection {
  #seat: { room: Room; member: Member } | undefined;
  #hasGreeted = false;
  #hasCreated = false;
  #isRefused = false;
  #isListening = true;
  readonly #rate: Rate;
  #waitingDeltas = 0;
  /** The size of the messages that catch the client up, until it has read them. */
  #catchUpBytes = 0;
  #bytesRead = 0;
  #silentTicks = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly request: IncomingMessage,
    private readonly path: string,
    private readonly host: Host,
  ) {
    this.#rate = new Rate(host.limits.messagesPerSecond);
    socket.on('message', (data, isBinary) => this.#guard(() => this.#receive(data as Buffer, isBinary)));
    socket.on('ping', () => this.#guard(() => {}));
    // `ws` has closed the socket by now, with a code that says why: 1009 for a message that is too large.
    socket.on('error', (error) => this.#report(`closed: ${error.message}`));
    socket.on('close', () => this.#seat?.room.leave(this.#seat.member));
  }

  /** Drops a client that is gone, or never said hello. Any bytes are a sign of life: a long upload delays its pong. */
  tick(): void {
    const { bytesRead } = this.request.socket;
    this.#silentTicks = this.#seat && bytesRead > this.#bytesRead ? 0 : this.#silentTicks + 1;
    this.#bytesRead = bytesRead;
    if (this.#silentTicks > TICKS) this.socket.terminate();
    else if (this.#seat) this.socket.ping();
  }

  /** Ignores all further messages. The client sends its edits again when it reconnects. */
  stopListening(): void {
    this.#isListening = false;
  }

  /** Closes the socket, and doesn't wait long for a client that doesn't answer. */
  close(code: number, reason: string): void {
    this.#isListening = false;
    this.#seat?.room.leave(this.#seat.member);
    this.socket.close(code, reason);
    const timer = setTimeout(() => this.socket.terminate(), FAREWELL_MS).unref();
    this.socket.once('close', () => clearTimeout(timer));
  }

  #guard(work: () => void): void {
    if (!this.#isListening) return;
    if (this.#rate.wait()) {
      const problem = `over ${this.host.limits.messagesPerSecond} messages came in a second`;
      return this.#refuse(new DeepError('RATE_LIMITED', problem), true);
    }
    this.#rate.spend();
    try {
      work();
    } catch (error) {
      this.#refuse(error, false);
    }
  }

  #receive(data: Buffer, isBinary: boolean): void {
    if (!isBinary) throw badMessage("it is text, and deep's sync protocol is binary");
    const message = readMessage(FROM_CLIENT, data);
    if (message.type === 'ping') return this.#reply({ type: 'pong' });
    if (message.type !== 'hello') return this.#forward(message);
    if (this.#hasGreeted) throw badMessage('it is a second hello');
    this.#hasGreeted = true;
    this.#admit(message).catch((error: unknown) => this.#refuse(error, false));
  }

  async #admit(hello: Hello): Promise<void> {
    const name = nameIn(this.path);
    let grant;
    try {
      grant = grantOf(
        await this.host.authorize({ name, token: hello.token, nodeId: hello.nodeId, request: this.request }),
      );
    } catch (error) {
      this.#report(`authorize failed: ${messageOf(error)}`);
      return this.#refuse(
        new DeepError('SERVER_ERROR', "the server couldn't decide on access: see its log"),
        true,
      );
    }
    if (!grant)
      throw new DeepError('ACCESS_DENIED', `there is no access to the document ${JSON.stringify(name)}`);
    if (!this.#isListening || this.socket.readyState !== this.socket.OPEN) return;
    const member = this.#memberFor(hello, grant.access, new Author(hello.nodeId, grant.user));
    this.#seat = { room: this.host.roomFor(name), member };
    this.#seat.room.join(member);
  }

  #memberFor({ session, have }: Hello, access: Member['access'], author: Author): Member {
    const { messageBytes, messagesPerSecond, waitingDeltas } = this.host.limits;
    return {
      id: createHash('sha256').update(session).digest('base64url').slice(0, 16),
      author,
      access,
      allowance: { messageBytes, messagesPerSecond, waitingDeltas },
      have,
      isRefused: false,
      send: (frame, isCatchUp) => this.#send(frame, isCatchUp),
      acknowledge: (count) => {
        this.#waitingDeltas -= count;
        this.#reply({ type: 'saved', count });
      },
      refuse: (error, { retry }) => this.#refuse(error, retry),
    };
  }

  #forward(message: Exclude<ClientMessage, Hello | { type: 'ping' }>): void {
    if (!this.#seat?.room.has(this.#seat.member))
      throw badMessage(`its ${message.type} came before the welcome`);
    const { room, member } = this.#seat;
    if (message.type === 'presence') return room.setPresence(member, message.json);
    if (member.access === 'read') throw new DeepError('READ_ONLY', 'this client may only read the document');
    if (message.type === 'create' && this.#hasCreated) throw badMessage('it is a second create');
    this.#hasCreated ||= message.type === 'create';
    if (message.type === 'edit' && ++this.#waitingDeltas > this.host.limits.waitingDeltas) {
      throw new DeepError(
        'LIMIT_EXCEEDED',
        `over ${this.host.limits.waitingDeltas} deltas were waiting to be stored`,
      );
    }
    room.write(member, message);
  }

  #reply(message: ServerMessage): void {
    this.#send(writeMessage(FROM_SERVER, message));
  }

  #send(frame: Uint8Array, isCatchUp = false): void {
    const { socket } = this;
    if (socket.readyState !== socket.OPEN) return;
    this.#cork();
    const { bufferedBytes } = this.host.limits;
    if (socket.bufferedAmount > bufferedBytes + this.#catchUpBytes) {
      this.#refuse(new DeepError('SLOW_READER', `over ${bufferedBytes} bytes were waiting to be read`), true);
    } else if (isCatchUp) {
      this.#catchUpBytes += frame.length;
      socket.send(frame, () => (this.#catchUpBytes -= frame.length));
    } else socket.send(frame);
  }

  /** What one turn sends, such as a delta and an acknowledgement, goes out in one system call. */
  #cork(): void {
    const stream = this.request.socket;
    if (stream.writableCorked) return;
    stream.cork();
    process.nextTick(() => stream.uncork());
  }

  #refuse(error: unknown, retry: boolean): void {
    if (this.#isRefused) return;
    this.#isRefused = true;
    if (this.#seat) this.#seat.member.isRefused = true;
    const code = error instanceof DeepError ? error.code : 'SERVER_ERROR';
    const message = messageOf(error).slice(0, MAX_REASON_LENGTH);
    this.#report(`${code}: ${message}`);
    this.socket.send(writeMessage(FROM_SERVER, { type: 'error', code, message, retry }));
    this.close(retry ? CloseCode.tryAgain : CloseCode.refused, code);
  }

  #report(line: string): void {
    const path = JSON.stringify(this.path.slice(0, 256));
    this.host.log(`client ${this.request.socket.remoteAddress ?? '?'} of ${path}: ${line}`);
  }
}
