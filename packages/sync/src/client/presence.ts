import { DeepError } from '../../../runtime/src/index.js';
import { type Attendance, MAX_PRESENCE_LENGTH } from '../protocol/messages.js';
import { badArgument } from '../protocol/options.js';
import { Listeners } from './listeners.js';

/** Another client of the document. */
export interface Peer<State> {
  /** Names its link, and stays the same when that reconnects. */
  readonly id: string;
  /** The id of its replica. */
  readonly nodeId: string;
  /** What it has set. It comes from that client, and nothing has checked its type. */
  readonly state: State;
}

/** What clients show each other, such as names and cursors. It is never stored, and ends with its connection. */
export interface Presence<State> {
  /** The others who have set a state. It is the same array until something changes, and empty while offline. */
  readonly peers: readonly Peer<State>[];
  /** Shows `state`, which is JSON, in place of the last one. `undefined` withdraws it. */
  set(state: State | undefined): void;
  /** Calls `listener` after each change of `peers`. Gives a function that stops it. */
  subscribe(this: void, listener: () => void): () => void;
}

/** A link's presence, with what only the link calls. */
export class LinkPresence<State> implements Presence<State> {
  /** This client's state. */
  json: string | undefined;
  /** By connection, the latest last. A link that has reconnected has two until the server finds the old one dead. */
  readonly #known = new Map<string, Peer<State>>();
  #peers: readonly Peer<State>[] | undefined;
  readonly #listeners = new Listeners();
  readonly subscribe = this.#listeners.add;

  constructor(private readonly onSet: () => void) {}

  get peers(): readonly Peer<State>[] {
    return (this.#peers ??= [
      ...new Map(Array.from(this.#known.values(), (peer) => [peer.id, peer])).values(),
    ].sort((a, b) => (a.id < b.id ? -1 : 1)));
  }

  set(state: State | undefined): void {
    const json = state === undefined ? undefined : jsonOf(state);
    if (json === this.json) return;
    this.json = json;
    this.onSet();
  }

  /** Takes in the server's news, which also mention the link `ownId`. */
  update(changes: Attendance, ownId: string | undefined): void {
    let hasChanged = false;
    for (const [connection, attendee] of Object.entries(changes)) {
      if (attendee?.id === ownId) continue;
      hasChanged = this.#known.delete(connection) || !!attendee || hasChanged;
      if (attendee)
        this.#known.set(connection, {
          id: attendee.id,
          nodeId: attendee.nodeId,
          state: JSON.parse(attendee.json),
        });
    }
    if (hasChanged) this.#changed();
  }

  clear(): void {
    if (!this.#known.size) return;
    this.#known.clear();
    this.#changed();
  }

  #changed(): void {
    this.#peers = undefined;
    this.#listeners.notify();
  }
}

function jsonOf(state: unknown): string {
  const json = JSON.stringify(state) as string | undefined;
  if (json === undefined) throw badArgument(`presence is JSON, and a ${typeof state} isn't`);
  if (json.length <= MAX_PRESENCE_LENGTH) return json;
  throw new DeepError(
    'LIMIT_EXCEEDED',
    `presence is ${json.length} characters of JSON, and the limit is ${MAX_PRESENCE_LENGTH}`,
  );
}
