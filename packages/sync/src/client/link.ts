import type { Replica } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { PROTOCOL_VERSION, type ServerMessage, type Welcome } from '../protocol/messages.js';
import { Rate } from '../protocol/rate.js';
import { Channel, type Socket } from './channel.js';
import { Follower } from './follower.js';
import { Listeners } from './listeners.js';
import { createMessage, Outbox } from './outbox.js';
import { LinkPresence, type Presence } from './presence.js';
import { Waiters } from './waiters.js';

/** `connecting` until the first attempt ends, `connected` once caught up, `offline` while it tries again. */
export type Status = 'connecting' | 'connected' | 'offline' | 'closed';

export type Token = string | (() => string | undefined | Promise<string | undefined>);

/** Keeps a replica in step with a document on a server. */
export interface Link<State = unknown> {
  readonly status: Status;
  /** Why the link is offline or closed, or why edits aren't being saved. */
  readonly error: DeepError | undefined;
  /** Whether the server lets this client only read. */
  readonly isReadOnly: boolean;
  readonly presence: Presence<State>;
  /** Resolves once the link has caught up and the server has stored every edit so far. Rejects if that can't happen. */
  saved(): Promise<void>;
  /** Calls `listener` after each change of `status` or `error`. Gives a function that stops it. */
  subscribe(this: void, listener: () => void): () => void;
  /** Stops for good. Edits that aren't saved stay in the replica, and a new link sends them. */
  close(): void;
}

/** The wait before another attempt doubles from the first of these to the second, and up to half is left to chance. */
const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 5000;

const PRESENCE_PER_SECOND = 20;

/** Where a browser says that the network is back. */
const page = globalThis as Partial<Pick<EventTarget, 'addEventListener' | 'removeEventListener'>>;

/** What is known once the server has answered a hello. */
interface Session {
  readonly id: string;
  readonly rate: Rate;
  /** There is none until the document exists. */
  outbox?: Outbox;
  sentPresence?: string;
}

/** Opens one channel after another, and over each sends what its outbox gives. */
export class ReplicaLink<State> implements Link<State> {
  status: Status = 'connecting';
  error: DeepError | undefined;
  isReadOnly = false;
  readonly presence = new LinkPresence<State>(() => this.#sendSoon());
  readonly #listeners = new Listeners();
  readonly subscribe = this.#listeners.add;
  readonly #waiters = new Waiters();
  readonly #follower: Follower;
  readonly #secret = crypto.getRandomValues(new Uint32Array(4)).join('-');
  readonly #presenceRate = new Rate(PRESENCE_PER_SECOND);
  #channel: Channel | undefined;
  #session: Session | undefined;
  /** The latest outbox, which knows what was stored even after its connection has ended. */
  #outbox: Outbox | undefined;
  #mayHaveEdits = false;
  #isSendDue = false;
  #failures = 0;
  /** Stretches `timeout`, since on a slow line one long message can look like silence. */
  #patience = 1;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;
  #sendTimer: ReturnType<typeof setTimeout> | undefined;
  #blockedTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly replica: Replica<unknown>,
    private readonly createSocket: () => Socket,
    private readonly token: Token | undefined,
    private readonly timeout: number,
  ) {
    this.#dial();
    this.#follower = new Follower(replica, () => {
      this.#mayHaveEdits = true;
      this.#sendSoon();
    });
    page.addEventListener?.('online', this.#retryNow);
  }

  saved(): Promise<void> {
    const promise = this.#waiters.until(this.replica.version());
    if (this.#outbox) this.#waiters.release(this.#outbox.stored);
    if (this.status === 'closed') this.#waiters.reject(this.error ?? linkClosed());
    else if (this.status === 'connected' && this.error) this.#waiters.reject(this.error);
    return promise;
  }

  close(): void {
    if (this.status === 'closed') return;
    // The edits just made get their chance, though no acknowledgement will tell of it.
    this.#send();
    this.#finish(undefined);
  }

  #dial(): void {
    const channel: Channel = new Channel(this.createSocket(), this.timeout * this.#patience, {
      onOpen: () => void this.#greet(channel),
      onMessage: (message) => this.#guard(() => this.#receive(message)),
      onEnd: (error, { retry, wasSilent }) => {
        if (wasSilent && !this.#session?.outbox?.isEmpty) this.#patience = Math.min(this.#patience * 2, 64);
        if (retry) this.#retryLater(error);
        else this.#finish(error);
      },
    });
    this.#channel = channel;
  }

  async #greet(channel: Channel): Promise<void> {
    try {
      const token = typeof this.token === 'function' ? await this.token() : this.token;
      const { nodeId } = this.replica;
      const have = this.replica.version();
      channel.send({ type: 'hello', version: PROTOCOL_VERSION, nodeId, session: this.#secret, token, have });
    } catch (cause) {
      const error = new DeepError('DISCONNECTED', `the token function failed: ${(cause as Error)?.message}`, {
        cause,
      });
      if (channel === this.#channel) this.#retryLater(error);
    }
  }

  #receive(message: ServerMessage): void {
    if (message.type === 'welcome') return this.#begin(message);
    if (message.type === 'peers') return this.presence.update(message.peers, this.#session?.id);
    const outbox = this.#session?.outbox;
    if (!outbox || message.type === 'pong') return;
    if (message.type === 'delta') this.#follower.apply(message.body, outbox.markStored);
    if (message.type === 'saved') {
      outbox.acknowledge(message.count);
      this.#failures = 0;
      this.#patience = 1;
    }
    this.#waiters.release(outbox.stored);
    if (outbox.blockedBy !== undefined) this.#mayHaveEdits = true;
    if (this.#mayHaveEdits) this.#sendSoon();
  }

  #begin({ id, access, allowance, have, body }: Welcome): void {
    // Half the allowance leaves room for pings, and for messages that the network bunches up.
    const session = (this.#session ??= { id, rate: new Rate(allowance.messagesPerSecond / 2) });
    this.isReadOnly = access === 'read';
    if (!have && !this.isReadOnly) return this.#channel!.send(createMessage(this.replica, allowance));
    const outbox = new Outbox(this.replica, have ?? {}, access, allowance);
    if (body) this.#follower.apply(body, outbox.markStored);
    // A subscriber may have closed the link.
    if (session !== this.#session) return;
    this.#outbox = session.outbox = outbox;
    this.#waiters.release(outbox.stored);
    this.#mayHaveEdits = true;
    this.#report('connected', undefined);
    this.#send();
    // A server that welcomes and then can't store isn't to be called on ever faster.
    if (outbox.isEmpty) [this.#failures, this.#patience] = [0, 1];
  }

  #sendSoon(): void {
    if (this.#isSendDue) return;
    this.#isSendDue = true;
    queueMicrotask(() => {
      this.#isSendDue = false;
      this.#send();
    });
  }

  /** Sends the edits and the presence that are due, as far as the server's limits allow. */
  #send(): void {
    this.#guard(() => {
      const session = this.#session;
      const outbox = session?.outbox;
      if (!outbox) return;
      while (
        session === this.#session &&
        this.#mayHaveEdits &&
        !outbox.isFull &&
        this.#isAllowed(session.rate)
      )
        this.#sendEdits(session, outbox);
      const { json } = this.presence;
      if (json === session.sentPresence || !this.#isAllowed(session.rate, this.#presenceRate)) return;
      session.rate.spend();
      this.#presenceRate.spend();
      this.#channel?.send({ type: 'presence', json: (session.sentPresence = json) });
    });
  }

  #sendEdits(session: Session, outbox: Outbox): void {
    const frame = outbox.take();
    this.#mayHaveEdits = outbox.hasMore;
    if (frame) {
      session.rate.spend();
      this.#channel?.send(frame);
    }
    this.#waiters.release(outbox.stored);
    this.#noteBlock(outbox.blockedBy);
  }

  /** Whether each of `rates` allows a message now. If not, `#send` runs again when they do. */
  #isAllowed(...rates: Rate[]): boolean {
    const wait = Math.max(...rates.map((rate) => rate.wait()));
    if (!wait) return true;
    this.#sendTimer ??= setTimeout(() => {
      this.#sendTimer = undefined;
      this.#send();
    }, wait);
    return false;
  }

  #noteBlock(actor: string | undefined): void {
    if (actor === undefined) {
      clearTimeout(this.#blockedTimer);
      this.#blockedTimer = undefined;
      return this.#report(this.status, undefined);
    }
    if (this.isReadOnly && Object.hasOwn(this.replica.keys(), actor)) {
      return this.#stall(
        new DeepError('READ_ONLY', 'this client may only read, so its edits stay in its replica'),
      );
    }
    const problem = `the replica has edits of ${JSON.stringify(actor)} that the server lacks, and takes only from their author`;
    // The author may be about to reconnect, or another tab may have heard from the server first.
    this.#blockedTimer ??= setTimeout(
      () => this.#stall(new DeepError('EDITS_WAITING', problem)),
      this.timeout,
    );
  }

  /** Edits can't be saved, though others' still arrive. */
  #stall(error: DeepError): void {
    this.#waiters.reject(error);
    this.#report(this.status, error);
  }

  /** What the replica refuses now it will refuse again, unless a clock was only ahead. */
  #guard(work: () => void): void {
    try {
      work();
    } catch (cause) {
      const error =
        cause instanceof DeepError ? cause : new DeepError('BAD_MESSAGE', String(cause), { cause });
      if (error.code === 'CLOCK_DRIFT') this.#retryLater(error);
      else this.#finish(error);
    }
  }

  #retryLater(error: DeepError): void {
    if (this.status === 'closed') return;
    this.#hangUp();
    const longest = Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.#failures++);
    this.#retryTimer = setTimeout(this.#retryNow, longest * (1 - Math.random() / 2));
    this.#report('offline', error);
  }

  readonly #retryNow = (): void => {
    clearTimeout(this.#retryTimer);
    if (!this.#channel) this.#guard(() => this.#dial());
  };

  #finish(error: DeepError | undefined): void {
    if (this.status === 'closed') return;
    this.#hangUp();
    this.#follower.stop();
    page.removeEventListener?.('online', this.#retryNow);
    this.#waiters.reject(error ?? linkClosed());
    this.#report('closed', error);
  }

  #hangUp(): void {
    this.#channel?.close();
    for (const timer of [this.#retryTimer, this.#sendTimer, this.#blockedTimer]) clearTimeout(timer);
    this.#channel = this.#session = this.#sendTimer = this.#blockedTimer = undefined;
  }

  #report(status: Status, error: DeepError | undefined): void {
    const isSame = status === this.status && error?.message === this.error?.message;
    this.status = status;
    this.error = error;
    if (status !== 'connected') this.presence.clear();
    if (!isSame) this.#listeners.notify();
  }
}

function linkClosed(): DeepError {
  return new DeepError('LINK_CLOSED', 'the link was closed before the server had stored every edit');
}
