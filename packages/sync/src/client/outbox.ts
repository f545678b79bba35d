import type { Replica, Version } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { mayBeSentBy, nodeIdOf } from '../protocol/actors.js';
import { blankOf, type Changes, changesSince } from '../protocol/deltas.js';
import { type Access, type Allowance, FROM_CLIENT, writeMessage } from '../protocol/messages.js';
import { advance, include } from '../protocol/versions.js';

/** Edits made while this many messages await their acknowledgement gather into the next one. */
const WINDOW = 4;

/**
 * Works out, for one connection, which edits the server lacks. Nothing is queued: the replica has every edit, and
 * versions tell what to send.
 */
export class Outbox {
  /** What the server has stored. */
  readonly stored: Version;
  /** An actor whose edits the server lacks, and won't take from this client. All later edits wait for them. */
  blockedBy: string | undefined;
  /** Whether the last `take` left edits for the next. */
  hasMore = false;
  /** What the server has stored, or been sent. */
  readonly #sent: Version;
  readonly #unacknowledged: Version[] = [];
  /** The runs whose keys the server has been shown. */
  readonly #proven = new Set<string>();
  /** The replica's keys, read at most once in each `take`. */
  #keys: Map<string, string> | undefined;

  constructor(
    private readonly replica: Replica<unknown>,
    have: Version,
    readonly access: Access,
    private readonly allowance: Allowance,
  ) {
    this.stored = { ...have };
    this.#sent = { ...have };
  }

  get isEmpty(): boolean {
    return this.#unacknowledged.length === 0;
  }

  get isFull(): boolean {
    return this.#unacknowledged.length >= Math.min(WINDOW, this.allowance.waitingDeltas);
  }

  /** The server has the edits of `actor` before `end`. */
  readonly markStored = (actor: string, end: number): void => {
    advance(this.stored, actor, end);
    advance(this.#sent, actor, end);
  };

  acknowledge(count: number): void {
    for (const reached of this.#unacknowledged.splice(0, count)) include(this.stored, reached);
  }

  /** The next message to send, if there is one. A backlog that is too large for one goes in parts. */
  take(): Uint8Array | undefined {
    this.hasMore = false;
    this.blockedBy = this.#keys = undefined;
    let changes = changesSince(this.replica, this.#sent, (actor, end) => this.#maySend(actor, end));
    if (!changes || this.access === 'read') return undefined;
    let frame = this.#frameOf(changes);
    while (frame.length > this.allowance.messageBytes) {
      let left: number = changes.count >> 1;
      changes = changesSince(this.replica, this.#sent, () => left-- > 0);
      if (!changes) throw tooLarge('an edit, or a compacted history,', frame, this.allowance);
      frame = this.#frameOf(changes);
      this.hasMore = true;
    }
    include(this.#sent, changes.reached);
    for (const actor in changes.reached) this.#proven.add(actor);
    this.#unacknowledged.push(changes.reached);
    return frame;
  }

  #frameOf({ bytes, reached }: Changes): Uint8Array {
    const unproven = Object.keys(reached).filter((actor) => !this.#proven.has(actor) && this.#keyOf(actor));
    const keys = unproven.length
      ? Object.fromEntries(unproven.map((actor) => [actor, this.#keyOf(actor)!]))
      : undefined;
    return writeMessage(FROM_CLIENT, { type: 'edit', keys, body: bytes });
  }

  #maySend(actor: string, end: number): boolean {
    if (this.access === 'read') return this.#passOver(actor, end);
    if (this.access === 'relay' || this.#proven.has(actor)) return true;
    if (mayBeSentBy(actor, this.replica.nodeId, !!this.#keyOf(actor))) return true;
    this.blockedBy = actor;
    return false;
  }

  #keyOf(actor: string): string | undefined {
    this.#keys ??= new Map(Object.entries(this.replica.keys()));
    return this.#keys.get(actor);
  }

  /** What a newer model added to a reader's replica is no edit, and needs no saving. */
  #passOver(actor: string, end: number): boolean {
    if (nodeIdOf(actor) === undefined) this.markStored(actor, end);
    else this.blockedBy = actor;
    return this.blockedBy === undefined;
  }
}

/** The message that starts the document from `replica`. */
export function createMessage(replica: Replica<unknown>, allowance: Allowance): Uint8Array {
  const frame = writeMessage(FROM_CLIENT, { type: 'create', body: blankOf(replica) });
  if (frame.length > allowance.messageBytes) throw tooLarge('the initial value', frame, allowance);
  return frame;
}

function tooLarge(what: string, frame: Uint8Array, { messageBytes }: Allowance): DeepError {
  return new DeepError(
    'LIMIT_EXCEEDED',
    `${what} takes ${frame.length} bytes, and the server's limit is ${messageBytes}`,
  );
}
