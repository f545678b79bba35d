import { checkAmount, checkNames } from '../protocol/options.js';

/** What the server allows each connection, and how long it waits. */
export interface Limits {
  /** The most bytes in one message from a client. */
  messageBytes: number;
  /** The most messages a second from one client, and the most at once. */
  messagesPerSecond: number;
  /** The most deltas of one client that may be waiting to be stored. */
  waitingDeltas: number;
  /** The most bytes that may wait for a slow reader, besides the answer that catches it up. */
  bufferedBytes: number;
  /** The milliseconds after which a client that is silent, or hasn't said hello, is dropped. */
  silenceMs: number;
  /** The milliseconds that a document stays in memory without clients. */
  idleMs: number;
}

const DEFAULTS: Limits = {
  messageBytes: 16 * 1024 * 1024,
  messagesPerSecond: 1000,
  waitingDeltas: 8,
  bufferedBytes: 32 * 1024 * 1024,
  silenceMs: 30_000,
  idleMs: 30_000,
};

export function limitsFrom(given: Partial<Limits> = {}): Limits {
  checkNames(given, Object.keys(DEFAULTS), 'limits');
  const set = Object.entries(given).filter(([, amount]) => amount !== undefined);
  for (const [name, amount] of set) checkAmount(amount, name);
  return { ...DEFAULTS, ...Object.fromEntries(set) };
}
