import type { Delta, Replica } from 'deep/crdt';
import type { Board, Message } from '../board.js';

export type Status = 'online' | 'connecting' | 'offline';

const RETRY_MS = 500;

/** Keeps a replica in step with the server. Nothing is queued: on connecting, the versions tell what is missing. */
export class Connection {
  #socket: WebSocket | undefined;
  #retry: number | undefined;

  constructor(
    private readonly replica: Replica<Board>,
    private readonly onStatus: (status: Status) => void,
  ) {}

  open(): void {
    this.onStatus('connecting');
    const socket = (this.#socket = new WebSocket(`ws://${location.host}/sync`));
    socket.onopen = () => this.#send({ version: this.replica.version() });
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => {
      this.onStatus('connecting');
      this.#retry = window.setTimeout(() => this.open(), RETRY_MS);
    };
  }

  close(): void {
    clearTimeout(this.#retry);
    if (this.#socket) this.#socket.onclose = null;
    this.#socket?.close();
    this.onStatus('offline');
  }

  publish(delta: Delta): void {
    this.#send({ delta });
  }

  #receive(message: Message): void {
    if ('version' in message) return this.publish(this.replica.deltaSince(message.version));
    this.replica.applyDelta(message.delta);
    this.onStatus('online');
  }

  #send(message: Message): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }
}
