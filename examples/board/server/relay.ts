import type { IncomingMessage, Server } from 'node:http';
import { isIP } from 'node:net';
import type { Replica } from 'deep/crdt';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Board, Message } from '../board.js';

const MAX_MESSAGE_BYTES = 4 * 1024 * 1024;
const POLICY_VIOLATION = 1008;

/** Keeps `replica` and every page that connects to /sync in step. `onChange` runs before a change is passed on. */
export function relay(server: Server, replica: Replica<Board>, onChange: () => void): void {
  const sockets = new WebSocketServer({
    server,
    path: '/sync',
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }: { req: IncomingMessage }) => isOwnPage(req),
  });

  /** Takes in a message, and gives what it has added for the other pages. */
  function receive(socket: WebSocket, message: Message): Message | undefined {
    if ('version' in message) return void send(socket, { delta: replica.deltaSince(message.version) });
    const before = replica.version();
    // This delta may also release others that were waiting for it.
    return replica.applyDelta(message.delta) ? { delta: replica.deltaSince(before) } : undefined;
  }

  sockets.on('connection', (socket) => {
    socket.on('error', (error) => console.warn(`A connection failed: ${error.message}`));
    socket.on('message', (data) => {
      let news: Message | undefined;
      try {
        news = receive(socket, JSON.parse(String(data)));
      } catch (error) {
        console.warn(`A message was refused: ${JSON.stringify((error as Error).message)}`);
        socket.close(POLICY_VIOLATION, 'the message was refused');
      }
      if (!news) return;
      onChange();
      for (const each of sockets.clients) send(each, news);
    });
    send(socket, { version: replica.version() });
  });
}

function send(socket: WebSocket, message: Message): void {
  socket.send(JSON.stringify(message));
}

/** A browser lets any site open a WebSocket to this machine, and a site's name can be made to lead here. */
function isOwnPage({ headers: { origin, host = '' } }: IncomingMessage): boolean {
  const name = host.replace(/:\d+$/, '').replace(/^\[|\]$/g, '');
  return origin === `http://${host}` && (name === 'localhost' || isIP(name) !== 0);
}
