import { setImmediate as nextTurn } from 'node:timers/promises';
import { DeepError } from '../../../runtime/src/index.js';
import { nodeIdOf } from '../protocol/actors.js';
import { applyBytes, blankOf, deltaBytes, openSnapshot } from '../protocol/deltas.js';
import { type Access, type ClientMessage, FROM_SERVER, writeMessage } from '../protocol/messages.js';
import { type Log, messageOf, type Storage } from '../storage/storage.js';
import { withType } from './document-type.js';
import type { Member } from './member.js';
import { Roster } from './roster.js';
import { type DocumentOptions, StoredDocument } from './stored-document.js';

const RETRY_MS = 1000;

/** A client's request to change the document. */
export type Write = Extract<ClientMessage, { type: 'create' | 'edit' }>;

export interface RoomOptions extends DocumentOptions {
  readonly storage: Storage;
  /** How long the room stays without members. */
  readonly idleMs: number;
  warn(this: void, line: string): void;
  /** The room takes no more members, and has nothing left to write. */
  onClosed(): void;
}

/**
 * One document in memory, with its clients. All work on the document happens in turns, one after another: a turn
 * applies every edit that has arrived, stores them in one write, and only then shows them to anyone.
 */
export class Room {
  /** Whether the last attempt to store edits failed. */
  cannotWrite = false;
  readonly #options: RoomOptions;
  readonly #log: Log;
  readonly #document: StoredDocument;
  readonly #roster: Roster;
  /** Those who have been welcomed, with the access that they were told of. */
  readonly #members = new Map<Member, Access>();
  readonly #joining = new Set<Member>();
  /** Those who were welcomed before there was a document, and are welcomed again when there is. */
  readonly #early = new Set<Member>();
  #writes: { member: Member; write: Write }[] = [];
  /** How many edits of each member this turn is storing. */
  readonly #writers = new Map<Member, number>();
  #mayBeBehind = true;
  #isIdle = false;
  #isDraining = false;
  #isClosed = false;
  #hasFailed = false;
  #running: Promise<void> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #retryTimer: NodeJS.Timeout | undefined;

  constructor(name: string, options: RoomOptions) {
    this.#options = options;
    this.#log = options.storage.open(name, {
      onChange: () => this.#catchUp(),
      onAnnounce: (text) => this.#hear(text),
    });
    this.#document = new StoredDocument(this.#log, options, {
      onStored: (delta, isOwn) => this.#publish(delta, isOwn),
      warn: options.warn,
    });
    this.#roster = new Roster(
      (frame) => this.#members.forEach((_, member) => member.send(frame)),
      (text) => this.#log.announce(text),
    );
  }

  join(member: Member): void {
    clearTimeout(this.#idleTimer);
    this.#isIdle = false;
    this.#joining.add(member);
    // The client may come from another server, with edits that this one hasn't read yet.
    this.#catchUp();
  }

  leave(member: Member): void {
    this.#early.delete(member);
    const wasHere = [this.#members.delete(member), this.#joining.delete(member)].includes(true);
    this.#roster.set(member, undefined);
    if (!wasHere || this.#members.size || this.#joining.size) return;
    this.#idleTimer = setTimeout(() => {
      this.#isIdle = true;
      // If storage has lost the document, this is the last chance to put it back.
      this.#catchUp();
    }, this.#options.idleMs).unref();
  }

  /** Whether `member` has been welcomed, and so may send more. */
  has(member: Member): boolean {
    return this.#members.has(member);
  }

  write(member: Member, write: Write): void {
    this.#writes.push({ member, write });
    this.#wake();
  }

  setPresence(member: Member, json: string | undefined): void {
    this.#roster.set(member, json);
  }

  /** Resolves once the edits that have arrived are stored or refused. */
  async drain(): Promise<void> {
    this.#isDraining = true;
    await this.#running;
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearTimeout(this.#idleTimer);
    clearTimeout(this.#retryTimer);
    this.#roster.close();
    this.#options.onClosed();
    await this.#log
      .close()
      .catch((error: unknown) => this.#options.warn(`can't close the log: ${messageOf(error)}`));
  }

  #catchUp(): void {
    this.#mayBeBehind = true;
    this.#wake();
  }

  #wake(): void {
    if (!this.#isClosed && !this.#isDraining) this.#running ??= this.#run();
  }

  async #run(): Promise<void> {
    do {
      // Lets all messages that have reached the process join this turn.
      await nextTurn();
      if (this.#isClosed) break;
      try {
        await this.#turn();
        this.#hasFailed = false;
      } catch (error) {
        this.#fail(error);
      }
    } while (this.#writes.length || (this.#mayBeBehind && !this.#isDraining));
    this.#running = undefined;
    // While storage is away, memory may hold the only copy.
    if (this.#isIdle && !(this.#hasFailed && this.#document.replica)) await this.close();
  }

  async #turn(): Promise<void> {
    const document = this.#document;
    const joining = [...this.#joining];
    const wasInStep = document.isInStep;
    if (this.#mayBeBehind || !wasInStep) {
      this.#mayBeBehind = false;
      await document.refresh();
      if (!wasInStep) this.#roster.greetServers();
    }
    for (const { member, write } of this.#writes.splice(0)) {
      if (member.isRefused) continue;
      if (write.type === 'edit') this.#apply(member, write);
      else if (!document.replica) await this.#create(member, write);
    }
    const hasEdits = this.#writers.size > 0;
    if (hasEdits) await document.commit();
    if (hasEdits) this.cannotWrite = false;
    for (const [member, count] of this.#writers) member.acknowledge(count);
    this.#writers.clear();

    for (const member of joining) if (this.#joining.delete(member)) this.#welcome(member);
    if (document.replica) for (const member of this.#early) this.#welcome(member);
    if (hasEdits) await document.foldIfDue();
  }

  async #create(member: Member, { body }: { body: Uint8Array }): Promise<void> {
    let blank;
    // Whatever history or keys the client has put in are left out.
    try {
      blank = withType(
        openSnapshot(blankOf(openSnapshot(body, member.allowance.messageBytes))),
        this.#options.type,
      );
    } catch (error) {
      return member.refuse(error as Error, { retry: false });
    }
    await this.#document.create(blank);
  }

  #apply(member: Member, { body, keys }: Extract<Write, { type: 'edit' }>): void {
    const mayRelay = this.#accessOf(member) === 'relay' && (member.access === 'relay' || !this.#writers.size);
    try {
      if (this.#early.has(member))
        throw new DeepError('BAD_MESSAGE', 'an edit came before there was a document');
      applyBytes(
        this.#document.replica!,
        body,
        (actor) => member.author.check(actor, keys, mayRelay),
        member.allowance.messageBytes,
      );
      this.#writers.set(member, (this.#writers.get(member) ?? 0) + 1);
    } catch (error) {
      // One who was invited to bring a whole history, and came second, does better on hearing what the first brought.
      const wasInvited =
        this.#members.get(member) === 'relay' && (error as DeepError).code === 'IMPERSONATION';
      member.refuse(error as Error, { retry: wasInvited });
    }
  }

  /** A document without edits takes a whole history: one made before there was a server, or one that storage lost. */
  #accessOf({ access, author }: Member): Access {
    if (access !== 'write' || author.user !== undefined) return access;
    for (const actor in this.#document.stored) if (nodeIdOf(actor) !== undefined) return 'write';
    return 'relay';
  }

  #welcome(member: Member): void {
    const { replica, stored } = this.#document;
    const isNew = !this.#members.has(member);
    const access = this.#accessOf(member);
    const { id, allowance } = member;
    this.#members.set(member, access);
    let state;
    try {
      state = replica && { have: stored, body: deltaBytes(replica, member.have) };
    } catch (error) {
      // Its version is none that a replica can have.
      return member.refuse(error as Error, { retry: false });
    }
    if (replica) this.#early.delete(member);
    else this.#early.add(member);
    member.send(writeMessage(FROM_SERVER, { type: 'welcome', id, access, allowance, ...state }), true);
    if (isNew) this.#roster.introduceTo(member);
  }

  #publish(delta: Uint8Array, isOwn: boolean): void {
    const frame = writeMessage(FROM_SERVER, { type: 'delta', body: delta });
    const [onlyWriter] = isOwn && this.#writers.size === 1 ? this.#writers.keys() : [];
    for (const member of this.#members.keys()) {
      if (member !== onlyWriter && !this.#early.has(member)) member.send(frame);
    }
  }

  #hear(text: string): void {
    try {
      this.#roster.hear(text);
    } catch (error) {
      this.#options.warn(`ignored an announcement: ${messageOf(error)}`);
    }
  }

  /** Sends away, to come back, all who wait for storage. What they sent is in doubt, and they still have it. */
  #fail(error: unknown): void {
    if (!this.#hasFailed) this.#options.warn(`storage failed: ${messageOf(error)}`);
    this.#hasFailed = true;
    this.#mayBeBehind = false;
    // The log now holds another document, which no one here can follow.
    const isReplaced = (error as DeepError).code === 'DIFFERENT_ORIGIN';
    const waiting = [...this.#writers.keys(), ...this.#writes.splice(0).map(({ member }) => member)];
    this.#writers.clear();
    this.cannotWrite ||= waiting.length > 0;
    const refusal = new DeepError(
      'STORAGE_FAILED',
      "the server can't load or store the document now: see its log",
    );
    for (const member of [
      ...waiting,
      ...this.#joining,
      ...(isReplaced ? this.#members.keys() : this.#early),
    ]) {
      member.refuse(refusal, { retry: true });
    }
    clearTimeout(this.#retryTimer);
    if (isReplaced) void this.close();
    else if (this.#document.replica) this.#retryTimer = setTimeout(() => this.#catchUp(), RETRY_MS).unref();
  }
}
