import type { Replica } from '../../../crdt/src/index.js';
import { MAX_NAME_LENGTH } from '../protocol/messages.js';
import { badArgument, checkAmount, checkNames, checkReplica } from '../protocol/options.js';
import type { Socket } from './channel.js';
import { type Link, ReplicaLink, type Token } from './link.js';

/** The options of `connect`. */
export interface ConnectOptions {
  /** The class to connect with. Node 20 has none of its own: pass the one from `ws`. */
  WebSocket?: new (url: string) => Socket;
  /** Goes to the server's `authorize`. A function is called for each attempt, so that a token can be renewed. */
  token?: Token;
  /**
   * After how many milliseconds without an answer the connection counts as dead, and edits that wait for another's as
   * stuck. The default is 10,000.
   */
  timeout?: number;
}

/** Keeps `replica` in step with the document at `url`, such as `ws://localhost:4000/notes`, until the link is closed. */
export function connect<State = unknown>(
  // oxlint-disable-next-line typescript/no-explicit-any -- A replica is invariant in its type, which isn't used.
  replica: Replica<any>,
  url: string | URL,
  options: ConnectOptions = {},
): Link<State> {
  checkReplica(replica, 'connect');
  checkNames(options, ['WebSocket', 'token', 'timeout'], 'connect');
  const { WebSocket = (globalThis as ConnectOptions).WebSocket, token, timeout = 10_000 } = options;
  if (typeof WebSocket !== 'function') {
    throw badArgument(
      "there is no WebSocket here: import { WebSocket } from 'ws', and pass it in connect's options",
    );
  }
  if (!/^wss?:\/\/[^#]+$/i.test(String(url))) {
    throw badArgument(
      `connect takes a URL such as ws://localhost:4000/notes, with no "#", and not ${String(url)}`,
    );
  }
  if (!['string', 'function', 'undefined'].includes(typeof token))
    throw badArgument('token is text, or a function');
  if (replica.nodeId.length > MAX_NAME_LENGTH)
    throw badArgument(`a server takes node ids of at most ${MAX_NAME_LENGTH} characters`);
  checkAmount(timeout, 'timeout');
  return new ReplicaLink(replica, () => new WebSocket(String(url)), token, timeout);
}
