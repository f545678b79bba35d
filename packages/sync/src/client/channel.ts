import { DeepError } from '../../../runtime/src/index.js';
import {
  badMessage,
  type ClientMessage,
  FROM_CLIENT,
  FROM_SERVER,
  readMessage,
  type ServerMessage,
  writeMessage,
} from '../protocol/messages.js';

/** The part of a WebSocket that is used, which browsers' and that of `ws` both have. */
export interface Socket {
  binaryType: string;
  // oxlint-disable-next-line typescript/no-explicit-any -- Each implementation has event types of its own.
  addEventListener(type: 'open' | 'message' | 'error' | 'close', listener: (event: any) => void): void;
  send(data: never): void;
  close(): void;
  terminate?(): void;
}

/** What a channel tells its link. Nothing follows `onEnd`. */
export interface ChannelListener {
  onOpen(): void;
  onMessage(message: ServerMessage): void;
  /** `wasSilent` if the socket was open, and given up for dead. */
  onEnd(error: DeepError, details: { retry: boolean; wasSilent?: boolean }): void;
}

const MESSAGE_TOO_BIG = 1009;

/** One attempt at a connection: a socket that carries messages, and ends when it fails or falls silent. */
export class Channel {
  #isOpen = false;
  #isOver = false;
  #silentTicks = 0;
  readonly #ticker: ReturnType<typeof setInterval>;

  constructor(
    private readonly socket: Socket,
    private readonly timeout: number,
    private readonly listener: ChannelListener,
  ) {
    let cause: string | undefined;
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('open', () => {
      this.#isOpen = true;
      this.#silentTicks = 0;
      if (!this.#isOver) listener.onOpen();
    });
    socket.addEventListener('message', ({ data }) => this.#receive(data));
    socket.addEventListener('error', ({ message, error }) => (cause = message || error?.code));
    socket.addEventListener('close', ({ code, reason }) => {
      if (code !== MESSAGE_TOO_BIG)
        return this.#end(disconnected(cause || reason || `it closed with code ${code}`), true);
      this.#end(
        new DeepError('LIMIT_EXCEEDED', 'a message was larger than the server, or a proxy, allows'),
        false,
      );
    });
    // Ticks are counted, and not time: a tab that slept, or whose timers are slowed, still asks before it gives up.
    this.#ticker = setInterval(() => this.#tick(), timeout / 2);
  }

  send(message: ClientMessage | Uint8Array): void {
    if (this.#isOver) return;
    this.socket.send((message instanceof Uint8Array ? message : writeMessage(FROM_CLIENT, message)) as never);
  }

  /** Ends the channel without a word to the listener. */
  close(): void {
    this.#isOver = true;
    clearInterval(this.#ticker);
    this.socket.close();
  }

  #receive(data: unknown): void {
    if (this.#isOver) return;
    this.#silentTicks = 0;
    let message;
    try {
      if (typeof data === 'string') throw badMessage("the server sent text: is it deep's?");
      message = readMessage(FROM_SERVER, new Uint8Array(data as ArrayBuffer));
    } catch (error) {
      return this.#end(error as DeepError, true);
    }
    if (message.type === 'error') this.#end(new DeepError(message.code, message.message), message.retry);
    else this.listener.onMessage(message);
  }

  #tick(): void {
    if (this.#silentTicks++ < 2) return void (this.#isOpen && this.send({ type: 'ping' }));
    // A polite close would wait for the answer of a peer that is gone.
    this.socket.terminate?.();
    this.#end(disconnected(`the server gave no answer in ${this.timeout} ms`), true, this.#isOpen);
  }

  #end(error: DeepError, retry: boolean, wasSilent = false): void {
    if (this.#isOver) return;
    this.close();
    this.listener.onEnd(error, { retry, wasSilent });
  }
}

function disconnected(reason: string): DeepError {
  return new DeepError('DISCONNECTED', `there is no connection to the server: ${reason}`);
}
