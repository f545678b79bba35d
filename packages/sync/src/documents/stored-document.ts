import type { Replica, Version } from '../../../crdt/src/index.js';
import { applyBytes, changesSince, openSnapshot, snapshotOf } from '../protocol/deltas.js';
import { advance, covers, include } from '../protocol/versions.js';
import { type Entry, type Log, messageOf, storageFailed } from '../storage/storage.js';
import { type DocumentType, withType } from './document-type.js';

/** A log is folded once its deltas outweigh both this and its snapshot, so folding costs a constant for each byte. */
const FOLD_BYTES = 32 * 1024;

/** About what storage adds to an entry. */
const ENTRY_BYTES = 32;

/** How often in a row a log may change under a server that is putting lost edits back. */
const MAX_RELOADS = 8;

export interface DocumentOptions {
  readonly type: DocumentType | undefined;
  /** Whether a fold also drops the history. */
  readonly compacts: boolean;
}

/** What a document tells its room. */
export interface DocumentListener {
  /** Edits have become durable, by this server's write or by another's. `isOwn` if they are what `commit` wrote. */
  onStored(delta: Uint8Array, isOwn: boolean): void;
  warn(line: string): void;
}

/** A replica, kept equal to a log. One call runs at a time, and after one that fails `refresh` must succeed. */
export class StoredDocument {
  /** It is `undefined` until the document exists. Only from `apply` until `commit` does it hold more than the log. */
  replica: Replica<unknown> | undefined;
  /** What is durable. */
  #stored: Version = {};
  /** Whether the replica holds all entries up to the log's position. */
  #isInStep = false;
  #snapshotBytes = 0;
  #deltaBytes = 0;

  constructor(
    private readonly log: Log,
    private readonly options: DocumentOptions,
    private readonly listener: DocumentListener,
  ) {}

  get isInStep(): boolean {
    return this.#isInStep;
  }

  get stored(): Readonly<Version> {
    return this.#stored;
  }

  /** Takes in what other servers have written. */
  async refresh(): Promise<void> {
    if (!this.#isInStep || !(await this.#follow(this.log.read())))
      await this.#reload({ keepUnstored: false });
  }

  /** Starts the document from a replica without edits. If another server was first, its document stands. */
  async create(blank: Replica<unknown>): Promise<void> {
    const entry: Entry = { kind: 'snapshot', bytes: snapshotOf(blank) };
    if (!(await this.#follow(this.log.append(entry)))) return this.#reload({ keepUnstored: false });
    this.replica = blank;
    this.#stored = blank.version();
    this.#count(entry);
  }

  /** Stores what has been applied to the replica. */
  commit(): Promise<void> {
    return this.#store({ isOwn: true });
  }

  async #store({ isOwn }: { isOwn: boolean }): Promise<void> {
    const changes = changesSince(this.replica!, this.#stored);
    if (!changes) return;
    const { bytes, reached } = changes;
    const entry: Entry = { kind: 'delta', bytes };
    if (!(await this.#follow(this.log.append(entry)))) return this.#reload({ keepUnstored: true });
    include(this.#stored, reached);
    this.#count(entry);
    this.listener.onStored(bytes, isOwn);
  }

  /** Replaces a long log with a snapshot. A failure loses nothing, and is tried again when the log has grown anew. */
  async foldIfDue(): Promise<void> {
    if (!this.replica || this.#deltaBytes < Math.max(FOLD_BYTES, this.#snapshotBytes)) return;
    if (this.options.compacts) this.#compact(this.replica);
    const entry: Entry = { kind: 'snapshot', bytes: snapshotOf(this.replica) };
    try {
      if (await this.#follow(this.log.append(entry))) return this.#count(entry);
    } catch (error) {
      this.listener.warn(`can't fold the log: ${messageOf(error)}`);
    }
    await this.refresh();
    this.#deltaBytes = 0;
  }

  #compact(replica: Replica<unknown>): void {
    try {
      replica.compact();
    } catch (error) {
      this.listener.warn(`keeps its history: ${messageOf(error)}`);
    }
  }

  /** Applies the entries that a call of the log gives. `false` means that only a reload can tell what the log holds. */
  async #follow(call: Promise<Entry[] | undefined>): Promise<boolean> {
    this.#isInStep = false;
    const entries = await call;
    if (!entries) return false;
    for (const entry of entries) {
      this.#count(entry);
      if (entry.kind === 'snapshot') continue;
      const reached: Version = {};
      try {
        applyBytes(this.replica!, entry.bytes, (actor, end) => advance(reached, actor, end));
      } catch {
        // A server with another model took it. A reload judges only the outcome.
        return false;
      }
      include(this.#stored, reached);
      this.listener.onStored(entry.bytes, false);
    }
    return (this.#isInStep = true);
  }

  /** Rebuilds the replica from the whole log. If storage has lost edits, puts them back from memory. */
  async #reload({ keepUnstored }: { keepUnstored: boolean }): Promise<void> {
    this.#isInStep = false;
    for (let attempt = 0; attempt < MAX_RELOADS; attempt++) {
      const loaded = this.#rebuild(await this.log.load());
      const hasLost = !!this.replica && !(loaded && covers(loaded.version(), this.#stored));
      if (hasLost) this.listener.warn('storage has lost edits, which are being put back from memory');
      if ((hasLost || keepUnstored) && !(await this.#putBack(loaded))) continue;
      this.#adopt(loaded ?? this.replica);
      return this.replica && this.#store({ isOwn: false });
    }
    throw storageFailed('the log kept changing while it was loaded');
  }

  /** Writes what memory has and `loaded` lacks, and adds it to `loaded`. Tells whether the log took it. */
  async #putBack(loaded: Replica<unknown> | undefined): Promise<boolean> {
    const bytes = loaded ? changesSince(this.replica!, loaded.version())?.bytes : snapshotOf(this.replica!);
    if (!bytes) return true;
    if (loaded) applyBytes(loaded, bytes);
    const entry: Entry = { kind: loaded ? 'delta' : 'snapshot', bytes };
    const others = await this.log.append(entry);
    for (const other of others ?? []) if (other.kind === 'delta') applyBytes(loaded!, other.bytes);
    this.#count(entry);
    return others !== undefined;
  }

  #adopt(loaded: Replica<unknown> | undefined): void {
    const news = this.replica && changesSince(loaded!, this.#stored)?.bytes;
    this.replica = loaded && withType(loaded, this.options.type);
    this.#stored = loaded?.version() ?? {};
    this.#isInStep = true;
    if (news) this.listener.onStored(news, false);
  }

  /** With several servers, deltas that a snapshot lacks may stand before it. */
  #rebuild(entries: Entry[]): Replica<unknown> | undefined {
    if (!entries.length) return undefined;
    const snapshot = entries.findLast(({ kind }) => kind === 'snapshot');
    if (!snapshot) throw storageFailed('the log has lost its snapshot: was it trimmed?');
    const replica = openSnapshot(snapshot.bytes);
    this.#count(snapshot);
    for (const entry of entries) {
      if (entry.kind === 'snapshot') continue;
      applyBytes(replica, entry.bytes);
      this.#count(entry);
    }
    return replica;
  }

  #count({ kind, bytes }: Entry): void {
    if (kind === 'delta') this.#deltaBytes += bytes.length + ENTRY_BYTES;
    else [this.#snapshotBytes, this.#deltaBytes] = [bytes.length, 0];
  }
}
