// A document is the database `deep:NAME`, whose version is that of this format. Its one store is a list of deltas, to
// which every tab adds, and which any tab may fold into one.
import type { Replica, Version } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { changesSince } from '../protocol/deltas.js';
import { badArgument, checkReplica } from '../protocol/options.js';
import { advance, include } from '../protocol/versions.js';
import { Follower } from './follower.js';
import { browser, completionOf, type Database, type ObjectStore, resultOf } from './indexed-db.js';
import { Listeners } from './listeners.js';

const FORMAT_VERSION = 1;
const STORE = 'deltas';

/** The list is folded once it has this many more entries, and one more for each kilobyte of its largest. */
const FOLD_ENTRIES = 200;

interface Entry {
  readonly delta: Uint8Array;
  /** The keys of the delta's runs, so that any tab can deliver the edits of one that was closed. */
  readonly keys: Record<string, string>;
}

/** Keeps a replica's edits in the browser. */
export interface LocalStore {
  /** Why the last write or read failed, as when the quota is used up. The next edit tries again. */
  readonly error: DeepError | undefined;
  /** Resolves once the browser has stored every edit so far. */
  saved(): Promise<void>;
  /** Calls `listener` after each change of `error`. Gives a function that stops it. */
  subscribe(this: void, listener: () => void): () => void;
  /** Writes what is left, and stops. */
  close(): void;
  /** Stops, also in other tabs, and deletes what was stored. */
  clear(): Promise<void>;
}

/**
 * Loads into `replica` what IndexedDB holds under `name`, and keeps all its edits there from now on. Tabs that use one
 * name see each other's edits, also while offline.
 */
// oxlint-disable-next-line typescript/no-explicit-any -- A replica is invariant in its type, which isn't used.
export async function persist(replica: Replica<any>, name: string): Promise<LocalStore> {
  checkReplica(replica, 'persist');
  if (typeof name !== 'string' || !name) throw badArgument("persist takes the document's name");
  if (!browser.indexedDB)
    throw badArgument('persist needs IndexedDB: elsewhere, store JSON.stringify(replica)');
  const databaseName = `deep:${name}`;
  const opening = browser.indexedDB.open<Entry>(databaseName, FORMAT_VERSION);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { autoIncrement: true });
  const database = await resultOf(opening).catch((cause: Error) => {
    if (cause?.name !== 'VersionError') throw failure(databaseName, cause);
    throw new DeepError(
      'UNSUPPORTED_VERSION',
      `the database "${databaseName}" is from a newer deep: upgrade deep`,
    );
  });
  const store = new IndexedStore(replica, database, databaseName);
  await store.start();
  return store;
}

class IndexedStore implements LocalStore {
  error: DeepError | undefined;
  readonly #listeners = new Listeners();
  readonly subscribe = this.#listeners.add;
  readonly #follower: Follower;
  /** Tells the other tabs when to read. */
  readonly #tabs: InstanceType<typeof BroadcastChannel>;
  /** What the database holds, or has been sent. */
  #written: Version = {};
  #lastKey = 0;
  #entries = 0;
  #largestBytes = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();
  #isWriteDue = true;
  #isFolding = false;
  #isClosed = false;

  constructor(
    private readonly replica: Replica<unknown>,
    private readonly database: Database<Entry>,
    private readonly name: string,
  ) {
    this.#follower = new Follower(replica, () => {
      if (!this.#isWriteDue) queueMicrotask(() => this.#write());
      this.#isWriteDue = true;
    });
    this.#tabs = new BroadcastChannel(name);
    this.#tabs.onmessage = () => this.#load().catch((cause: unknown) => this.#report(cause));
    database.onversionchange = database.onclose = () => {
      this.#stop();
      this.#report(new Error('it was deleted or upgraded elsewhere'));
    };
  }

  async start(): Promise<void> {
    try {
      await this.#load();
    } catch (cause) {
      this.#stop();
      throw failure(this.name, cause);
    }
    this.#write();
  }

  async saved(): Promise<void> {
    this.#write();
    await this.#lastWrite;
    if (this.error) throw this.error;
    if (this.#isClosed && changesSince(this.replica, this.#written))
      throw failure(this.name, new Error('it is closed'));
  }

  close(): void {
    this.#write();
    this.#stop();
  }

  async clear(): Promise<void> {
    this.#stop();
    this.#written = {};
    await resultOf(browser.indexedDB!.deleteDatabase(this.name));
  }

  #stop(): void {
    this.#isClosed = true;
    this.#follower.stop();
    this.#tabs.close();
    this.database.close();
  }

  /** Reads nothing first and commits at once, so that the write survives a page that is closed in the next moment. */
  #write(): void {
    this.#isWriteDue = false;
    const entry = !this.#isClosed && this.#entrySince(this.#written);
    if (!entry) return;
    const write = async (): Promise<void> => {
      const transaction = this.database.transaction(STORE, 'readwrite');
      transaction.objectStore(STORE).add(entry);
      transaction.commit?.();
      await completionOf(transaction);
    };
    const written = this.#written;
    this.#lastWrite = write().then(
      // If an earlier write has failed meanwhile, this one follows a gap.
      () => written === this.#written && this.#afterWrite(),
      (cause: unknown) => {
        this.#written = {};
        this.#report(cause);
      },
    );
  }

  #afterWrite(): void {
    this.#report(undefined);
    if (this.#isClosed) return;
    // oxlint-disable-next-line unicorn/require-post-message-target-origin
    this.#tabs.postMessage(null);
    if (++this.#entries < FOLD_ENTRIES + this.#largestBytes / 1024 || this.#isFolding) return;
    this.#isFolding = true;
    // A fold that fails changes nothing, and is tried again when the list has grown anew.
    const done = (): void => void ([this.#isFolding, this.#entries] = [false, 0]);
    this.#fold().then(done, done);
  }

  /** One transaction reads the list to its end and replaces it, so no other tab's entry is lost. */
  async #fold(): Promise<void> {
    const transaction = this.database.transaction(STORE, 'readwrite');
    const store = transaction.objectStore(STORE);
    const replace = (): void => {
      const whole = this.#entrySince({})!;
      store.clear();
      const adding = store.add({ ...whole, keys: this.replica.keys() });
      adding.onsuccess = () => (this.#lastKey = adding.result);
    };
    await Promise.all([this.#readNew(store).then(replace), completionOf(transaction)]);
  }

  async #load(): Promise<void> {
    await this.#readNew(this.database.transaction(STORE, 'readonly').objectStore(STORE));
  }

  async #readNew(store: ObjectStore<Entry>): Promise<void> {
    const range = browser.IDBKeyRange.lowerBound(this.#lastKey, true);
    const [keys, entries] = await Promise.all([
      resultOf(store.getAllKeys(range)),
      resultOf(store.getAll(range)),
    ]);
    if (this.#isClosed) throw new Error('it is closed');
    for (const [index, entry] of entries.entries()) {
      if (keys[index] <= this.#lastKey) continue;
      this.#take(entry);
      this.#lastKey = keys[index];
    }
  }

  #take({ delta, keys }: Entry): void {
    const reached: Version = {};
    this.replica.addKeys(keys);
    try {
      this.#follower.apply(delta, (actor, end) => advance(reached, actor, end));
      include(this.#written, reached);
    } catch (error) {
      // A write before it failed, and its tab then writes everything again.
      if ((error as DeepError).code !== 'MISSING_HISTORY') throw error;
    }
    this.#entries++;
    this.#largestBytes = Math.max(this.#largestBytes, delta.length);
  }

  /** The entry that takes `version` to the replica's. It advances `version`. */
  #entrySince(version: Version): Entry | undefined {
    const changes = changesSince(this.replica, version);
    if (!changes) return undefined;
    const { bytes: delta, reached } = changes;
    include(version, reached);
    this.#largestBytes = Math.max(this.#largestBytes, delta.length);
    const keys = Object.entries(this.replica.keys()).filter(([actor]) => Object.hasOwn(reached, actor));
    return { delta, keys: Object.fromEntries(keys) };
  }

  #report(cause: unknown): void {
    if (!cause && !this.error) return;
    this.error = cause ? failure(this.name, cause) : undefined;
    this.#listeners.notify();
  }
}

function failure(name: string, cause: unknown): DeepError {
  const code = cause instanceof DeepError ? cause.code : 'STORAGE_FAILED';
  return new DeepError(code, `the database "${name}" can't be used: ${(cause as Error)?.message || cause}`, {
    cause,
  });
}
