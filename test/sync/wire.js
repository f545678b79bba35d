// A client written from the description of the protocol, for what `connect` would never send.
import { once } from 'node:events';
import { encodeDelta } from 'deep/crdt';
import { WebSocket } from 'ws';
import { afterTest, eventually } from './support.js';

export function frame(letter, fields, body = []) {
  return Buffer.concat([
    Buffer.from(`${letter}${fields ? JSON.stringify(fields) : ''}\0`),
    Buffer.from(body),
  ]);
}

export function parse(data) {
  const end = data.indexOf(0);
  const fields = end > 1 ? JSON.parse(data.toString('utf8', 1, end)) : {};
  return { letter: String.fromCharCode(data[0]), ...fields, body: data.subarray(end + 1) };
}

export const hello = (nodeId, fields) =>
  frame('H', { version: 1, nodeId, session: nodeId, have: {}, ...fields });

export const edit = (replica, delta, keys = replica.keys()) => frame('E', { keys }, encodeDelta(delta));

/** Opens a socket. With `nodeId` it also says hello, and waits for the welcome. */
export async function rawClient(url, nodeId, fields) {
  const socket = new WebSocket(url);
  afterTest(() => socket.terminate());
  const messages = [];
  socket.on('message', (data) => messages.push(parse(data)));
  const closed = once(socket, 'close').then(([code]) => code);
  await once(socket, 'open');
  const find = (letter) => messages.find((message) => message.letter === letter);
  if (nodeId) {
    socket.send(hello(nodeId, fields));
    await eventually(() => find('w')).toBeDefined();
  }
  /** The error that the server closes the connection with. */
  const refusal = () => closed.then(() => find('e'));
  return { socket, messages, closed, find, refusal };
}
