import type { Replica, Version } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { mayBeSentBy, nodeIdOf } from '../protocol/actors.js';
import { bytesSince } from '../protocol/deltas.js';
import { type Access, type Allowance, FROM_CLIENT, writeMessage } from '../protocol/messages.js';
import { advance, include } from '../protocol/versions.js';

/** Edits made while this many messages await their acknowledgement gather into the next one. */
const WINDOW = 4;

/** One message of edits. */
interface Batch {
  readonly frame: Uint8Array;
  /** Where its edits end. */
  readonly reached: Version;
  readonly changes: number;
}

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
    const { messageBytes } = this.allowance;
    let batch = this.#batch(Infinity);
    this.hasMore = false;
    while (batch && batch.frame.length > messageBytes) {
      if (batch.changes === 1) {
        const problem = `an edit takes ${batch.frame.length} bytes, and the server's limit is ${messageBytes}`;
        throw new DeepError('LIMIT_EXCEEDED', problem);
      }
      this.hasMore = true;
      batch = this.#batch(batch.changes >> 1);
    }
    if (!batch) return undefined;
    include(this.#sent, batch.reached);
    for (const actor in batch.reached) this.#proven.add(actor);
    this.#unacknowledged.push(batch.reached);
    return batch.frame;
  }

  #batch(maxChanges: number): Batch | undefined {
    const reached: Version = {};
    let held: Record<string, string> | undefined;
    let keys: Record<string, string> | undefined;
    let changes = 0;
    this.blockedBy = undefined;
    const body = bytesSince(this.replica, this.#sent, (actor, end) => {
      if (changes >= maxChanges) return false;
      if (this.access === 'read') return this.#passOver(actor, end);
      if (!this.#proven.has(actor)) {
        held ??= this.replica.keys();
        const hasKey = Object.hasOwn(held, actor);
        if (hasKey) (keys ??= {})[actor] = held[actor];
        if (this.access !== 'relay' && !mayBeSentBy(actor, this.replica.nodeId, hasKey)) {
          this.blockedBy = actor;
          return false;
        }
      }
      advance(reached, actor, end);
      changes++;
      return true;
    });
    if (!body || this.access === 'read') return undefined;
    return { frame: writeMessage(FROM_CLIENT, { type: 'edit', keys, body }), reached, changes };
  }

  /** What a newer model added to a reader's replica is no edit, and needs no saving. */
  #passOver(actor: string, end: number): boolean {
    if (nodeIdOf(actor) === undefined) this.markStored(actor, end);
    else this.blockedBy = actor;
    return this.blockedBy === undefined;
  }
}
