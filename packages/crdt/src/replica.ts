import { DeepError, equal, type Model } from '../../runtime/src/index.js';
import { isPlainObject } from './content/content.js';
import { Author } from './document/author.js';
import { compacted, handOver } from './document/compacted.js';
import type { Document } from './document/document.js';
import { Inbox } from './document/inbox.js';
import type { OpenTransaction } from './document/open-transaction.js';
import { reverseChanges } from './document/undo.js';
import { Edit } from './drafts/edit.js';
import { badArgument } from './errors/errors.js';
import { type Delta, FORMAT_VERSION } from './formats/delta.js';
import { areKeys, openSnapshot, type Snapshot } from './formats/snapshot.js';
import { writeDelta } from './formats/write-delta.js';
import { compareLater } from './listeners/comparison.js';
import { Recorder } from './listeners/recorder.js';
import { type Listener, type Source, Subscribers } from './listeners/subscribers.js';
import { isAlias } from './log/alias.js';
import type { Version } from './log/log.js';
import { type Change, isRun, timesIn } from './log/operation.js';
import { MAX_PENDING } from './log/waiting-room.js';
import { rootSchemaOf } from './model/schema.js';
import { restoreDocument, startDocument } from './opening/open.js';
import { readChanges } from './opening/read-changes.js';
import { Clock, type ClockOptions, isCount } from './time/clock.js';
import { copyOf, snapshotOf } from './values/from-nodes.js';

/** The options of a `Replica`. */
export interface ReplicaOptions<T> extends ClockOptions {
  /** Gives the tags, and if it is compiled the type, that edits and deltas must respect. */
  model?: Model<T>;
  /** Names the document. Replicas with one `id` belong together, whatever their initial values and models. */
  id?: string;
  /** With an `id`: the values of the fields that objects may lack, by path. A `*` stands for any element. */
  defaults?: Readonly<Record<string, unknown>>;
  /** How many deltas may wait for earlier ones. The default is 100,000. */
  maxPending?: number;
  /** Keeps and passes on instances of classes that aren't registered here. The default is `true` only with an `id`. */
  keepUnknownClasses?: boolean;
}

/** The options of `Replica.fromJSON`. */
export interface RestoreOptions<T> extends ReplicaOptions<T> {
  /** Starts another replica of the same value. The default is the node id in the snapshot. */
  nodeId?: string;
  /** With an `id`: this version's initial value, which gives the fields that the snapshot lacks. */
  initial?: T;
}

/** The options of `applyDelta`, for a transport that doesn't trust the sender. */
export interface ApplyDeltaOptions {
  /** Sees who signed each change, and where it ends, before anything is applied. It throws to refuse the delta. */
  each?: (actor: string, end: number) => void;
  /** With `false`, a delta that would have to wait is refused (`MISSING_HISTORY`). */
  wait?: boolean;
}

/** The options of `deltaSince`. */
export interface DeltaSinceOptions {
  /** Sees the changes in order. The delta ends before the first for which it gives `false`, or else before all compacted ones. */
  each?: (actor: string, end: number) => boolean;
}

/** Stands in for the initial value of a replica that is restored. */
class Restored {
  constructor(
    readonly snapshot: Snapshot,
    readonly initial: unknown,
  ) {}
}

/** One copy of a value. Copies that have applied the same deltas are equal, whatever order those came in. */
export class Replica<T> {
  /** Names this replica, and breaks ties between writes made at the same time. */
  readonly nodeId: string;
  /** The name of the document, if it has one. */
  readonly id: string | undefined;
  readonly #model: Model<unknown> | undefined;
  readonly #keepsUnknownClasses: boolean;
  readonly #inbox = new Inbox();
  /** `compact` replaces it. */
  #document: Document;
  readonly #subscribers = new Subscribers<T>();
  readonly #watchers = new Set<() => void>();
  /** The transaction of the edit that is under way. */
  #editing: OpenTransaction | undefined;

  /** All replicas of one value have the same `id`, or else start from an equal `initial`, or from a snapshot. */
  constructor(initial: T, nodeId: string, options: ReplicaOptions<NoInfer<T>> = {}) {
    const author = new Author(new Clock(nodeId, options));
    const restored = initial instanceof Restored ? initial : undefined;
    const { model, defaults, id = restored?.snapshot.id, maxPending = MAX_PENDING } = options;
    if (!isCount(maxPending) && maxPending !== Infinity)
      throw badArgument('maxPending is a whole number, 0 or more');
    this.nodeId = nodeId;
    this.id = id;
    this.#model = model as Model<unknown> | undefined;
    this.#keepsUnknownClasses = options.keepUnknownClasses ?? id !== undefined;

    const opening = {
      id,
      defaults,
      author,
      schema: rootSchemaOf(model),
      keepsUnknownClasses: this.#keepsUnknownClasses,
    };
    if (restored) {
      const start = restored.initial === undefined ? undefined : { value: restored.initial };
      this.#document = restoreDocument(restored.snapshot, { ...opening, initial: start }, this.#inbox);
      this.addKeys(restored.snapshot.keys ?? {});
    } else this.#document = startDocument({ ...opening, initial: { value: initial } });
    this.#inbox.waiting.limit = maxPending;
    this.subscribe = this.subscribe.bind(this);
  }

  /** Restores a replica from `toJSON`, or its JSON text. With `nodeId`, starts another replica of the same value. */
  static fromJSON<T>(json: Snapshot | string, options: RestoreOptions<T> = {}): Replica<T> {
    if (!isPlainObject(options as unknown))
      throw badArgument('fromJSON takes options, such as { nodeId, model }');
    return openSnapshot(json, (snapshot) => {
      if (options.initial !== undefined && (options.id ?? snapshot.id) === undefined)
        throw badArgument('fromJSON takes an initial value only for a document with an id');
      return new Replica<T>(
        new Restored(snapshot, options.initial) as T,
        options.nodeId ?? snapshot.nodeId,
        options,
      );
    });
  }

  /** The current value. It is frozen, stays the same object until something changes, and shares what didn't. */
  get value(): T {
    const { top } = this.#completeDocument();
    return (this.#editing ? this.#editing.aside(() => snapshotOf(top.child!)) : snapshotOf(top.child!)) as T;
  }

  /** How many deltas are waiting for others that they depend on. */
  get pending(): number {
    return this.#inbox.waiting.texts.size;
  }

  /** Lets `change` alter a draft of the value, and gives the delta to send. If `change` throws, nothing changes. */
  edit(change: (draft: T) => void): Delta {
    if (typeof change !== 'function') throw badArgument('edit takes a function that changes a draft');
    return this.#transact((transaction) => new Edit(transaction).run(change as (draft: unknown) => unknown));
  }

  /** Undoes a delta that has been applied here, and gives the delta to send. Reversing that one is redo. */
  reverse(delta: Delta): Delta {
    const changes = readChanges(delta, this.#document, true);
    if (changes.some(({ actor, end }) => end > this.#document.log.end(actor))) {
      throw new DeepError(
        'NOT_REVERSIBLE',
        "this replica hasn't applied the delta that it is asked to reverse",
      );
    }
    return this.#transact((transaction) => reverseChanges(changes, transaction));
  }

  /**
   * Takes in a delta from any replica. Gives `false` if it held nothing new, or came before one that it depends on:
   * it is then applied when that arrives. If it throws, nothing changes.
   */
  applyDelta(delta: Delta, { each, wait = true }: ApplyDeltaOptions = {}): boolean {
    const changes = this.#read(delta);
    for (const { actor, end } of each ? changes : []) {
      // Only the history that is missing could tell who this is.
      if (isAlias(actor)) throw missingHistory();
      each!(actor, end);
    }
    if (!wait && this.#document.log.missingFor(changes)) throw missingHistory();
    return this.#receive((recorder) => this.#inbox.receive(this.#document, changes, recorder));
  }

  /** Takes in all that another replica knows, and tells whether anything new was applied. */
  merge(other: Replica<T>): boolean {
    if (!(other instanceof Replica))
      throw badArgument('merge takes a Replica: Replica.fromJSON opens a snapshot');
    const changes = this.#read(other.deltaSince(this.version()));
    const pending = other.#pendingDeltas().map((delta) => this.#read(delta));
    return this.#receive((recorder) => this.#inbox.receive(this.#document, changes, recorder, pending));
  }

  /** Says what has been applied here, for another replica's `deltaSince`. */
  version(): Version {
    return this.#document.log.version();
  }

  /** One delta with all that has been applied here and that a replica at `version` lacks. */
  deltaSince(version: Version, { each }: DeltaSinceOptions = {}): Delta {
    if (!isPlainObject(version) || !Object.values(version).every(isCount)) {
      throw badArgument("deltaSince takes what a replica's version() gave");
    }
    const known = (actor: string): number => (Object.hasOwn(version, actor) ? version[actor] : 0);
    const changes = this.#document.log.since(known);
    const stop = each ? changes.findIndex(({ actor, end }) => !each(actor, end)) : -1;
    return writeDelta(stop < 0 ? changes : prefixOf(changes, stop), this.#document.lineage);
  }

  /**
   * Drops overwritten values and deleted text, and with them the ability to `reverse` what has been applied so far.
   * `value` and `version()` stay as they are, and other replicas need know nothing of it.
   */
  compact(): void {
    this.#checkIdle();
    const old = this.#document;
    const document = compacted(old);
    if (document.isComplete !== old.isComplete || !equal(copyOf(document.top.child!), copyOf(old.top.child!)))
      throw new DeepError(
        'INVALID_DELTA',
        "the history can't be compacted: an undo in it doesn't carry what it brought back",
      );
    handOver(old, document);
    this.#document = document;
  }

  /** Calls `listener` after each change of `value`, with the patch from the value before. Gives a function that stops it. */
  subscribe(listener: Listener<T>): () => void {
    if (typeof listener !== 'function') throw badArgument('subscribe takes a function');
    this.#checkIdle();
    return this.#subscribers.add(listener);
  }

  /** Calls `watcher` whenever `version()` has grown, before the listeners of `subscribe`. Gives a function that stops it. */
  watch(watcher: () => void): () => void {
    if (typeof watcher !== 'function') throw badArgument('watch takes a function');
    const call = (): void => watcher();
    this.#watchers.add(call);
    return () => void this.#watchers.delete(call);
  }

  /** For each run that has edited here, or in a snapshot that this came from, the secret that proves it to a server. */
  keys(): Record<string, string> {
    const { author, log } = this.#document;
    return Object.fromEntries([...author.keys].filter(([actor]) => actor !== author.run || log.end(actor)));
  }

  /** Takes over what another replica's `keys()` gave. */
  addKeys(keys: Readonly<Record<string, string>>): void {
    if (!areKeys(keys)) throw badArgument("addKeys takes what a replica's keys() gave");
    for (const [actor, key] of Object.entries(keys)) this.#document.author.keys.set(actor, key);
  }

  /** A snapshot of the start alone, without edits or keys. `deltaSince({})` is the rest. */
  blank(): Snapshot {
    return this.#snapshot(this.#seeds(), []);
  }

  /** A snapshot for `fromJSON`: the value with its history, and no ignored fields. */
  toJSON(): Snapshot {
    return { ...this.#snapshot(this.#document.log.changes, this.#pendingDeltas()), keys: this.keys() };
  }

  #snapshot(changes: readonly Change[], pending: Delta[]): Snapshot {
    const { initial = null, lineage, upgrades, gaps } = this.#document;
    const history = writeDelta(changes, lineage);
    const version =
      gaps.exist || [history, ...pending].some((delta) => delta.version > 1) ? FORMAT_VERSION : 1;
    const name = upgrades && { id: this.id, own: [...upgrades.own] };
    return { version, nodeId: this.nodeId, ...name, initial, history, pending };
  }

  /** The initial values and defaults of the versions that this replica has met. */
  #seeds(): Change[] {
    const { log, upgrades } = this.#document;
    return upgrades ? log.changes.filter(({ actor }) => !isRun(actor)) : [];
  }

  #pendingDeltas(): Delta[] {
    return Array.from(this.#inbox.waiting.texts, (text) => JSON.parse(text));
  }

  #read(delta: Delta): Change[] {
    const changes = readChanges(delta, this.#document, this.#keepsUnknownClasses);
    const { author, log } = this.#document;
    for (const change of changes)
      for (const time of timesIn(change)) if (change.end > log.end(change.actor)) author.clock.check(time);
    return changes;
  }

  #completeDocument(): Document {
    if (this.#document.isComplete) return this.#document;
    throw new DeepError(
      'MISSING_HISTORY',
      'this replica has only the start of a compacted document: apply the rest from deltaSince(version())',
    );
  }

  #transact(work: (transaction: OpenTransaction) => void): Delta {
    const recorder = this.#startRecording();
    const change = this.#completeDocument().transact((transaction) => {
      this.#editing = transaction;
      try {
        work(transaction);
      } finally {
        this.#editing = undefined;
      }
    }, recorder);
    // A run's first delta brings the seeds that it builds on.
    const changes = !change ? [] : change.tick ? [change] : [...this.#seeds(), change];
    const delta = writeDelta(changes, this.#document.lineage);
    this.#notify(recorder, 'local', change !== undefined);
    return delta;
  }

  #receive(work: (recorder: Recorder | undefined) => boolean): boolean {
    const recorder = this.#startRecording();
    const isNew = work(recorder);
    this.#notify(recorder, 'remote', isNew);
    return isNew;
  }

  #startRecording(): Recorder | undefined {
    this.#checkIdle();
    return this.#subscribers.isEmpty
      ? undefined
      : new Recorder(() => compareLater(this.#document, this.#model));
  }

  #checkIdle(): void {
    if (this.#editing)
      throw new DeepError('EDIT_IN_PROGRESS', 'inside its own edit, a replica can only be read');
  }

  #notify(recorder: Recorder | undefined, source: Source, hasGrown: boolean): void {
    const ops = recorder?.finish();
    try {
      if (hasGrown) for (const watcher of this.#watchers) watcher();
    } finally {
      if (ops?.length || recorder?.sawIgnored) this.#subscribers.notify({ ops: ops! }, source);
    }
  }
}

function missingHistory(): DeepError {
  return new DeepError('MISSING_HISTORY', "the delta depends on others that this replica hasn't applied");
}

/** At most `count` changes. Those that have been compacted explain each other's holes, so they go all or none. */
function prefixOf(changes: readonly Change[], count: number): Change[] {
  const isCompacted = (change: Change): boolean => change.isCompacted;
  const cutsThem = changes.findLastIndex(isCompacted) >= count;
  return changes.slice(0, cutsThem ? Math.min(count, changes.findIndex(isCompacted)) : count);
}
