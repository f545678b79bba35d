import { DeepError, type Model } from '../../runtime/src/index.js';
import { Clock, type ClockOptions, isCount } from './time/clock.js';
import { fingerprint } from './content/canonical.js';
import { type Content, isPlainObject } from './content/content.js';
import { toContent } from './values/to-content.js';
import { Document } from './document/document.js';
import { Recorder } from './listeners/recorder.js';
import type { OpenTransaction } from './document/open-transaction.js';
import { reverseChanges } from './document/undo.js';
import { snapshotOf } from './values/from-nodes.js';
import { Edit } from './drafts/edit.js';
import { badArgument } from './errors/errors.js';
import { type Delta, FORMAT_VERSION } from './formats/delta.js';
import { readContent } from './formats/read-content.js';
import { readDelta } from './formats/read-delta.js';
import { areKeys, badSnapshot, openSnapshot, type Snapshot } from './formats/snapshot.js';
import { writeDelta } from './formats/write-delta.js';
import type { Version } from './log/log.js';
import type { Change } from './log/operation.js';
import { Guard } from './model/guard.js';
import { rootSchemaOf } from './model/schema.js';
import { type Listener, type Source, Subscribers } from './listeners/subscribers.js';

/** The options of a `Replica`. */
export interface ReplicaOptions<T> extends ClockOptions {
  /** Gives the tags, and if it is compiled the type, that edits and deltas must respect. */
  model?: Model<T>;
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
  /** Sees the changes in order. The delta ends before the first for which it gives `false`. */
  each?: (actor: string, end: number) => boolean;
}

/** Stands in for the initial value of a replica that is restored. */
class Restored {
  constructor(readonly snapshot: Snapshot) {}
}

/** One copy of a value. Copies that have applied the same deltas are equal, whatever order those came in. */
export class Replica<T> {
  /** Names this replica, and breaks ties between writes made at the same time. */
  readonly nodeId: string;
  readonly #initial: Content;
  readonly #origin: string;
  readonly #document: Document;
  readonly #subscribers = new Subscribers<T>();
  readonly #watchers = new Set<() => void>();
  /** The transaction of the edit that is under way. */
  #editing: OpenTransaction | undefined;

  /** All replicas of one value start from an equal `initial`, or from a snapshot. */
  constructor(initial: T, nodeId: string, options: ReplicaOptions<NoInfer<T>> = {}) {
    const clock = new Clock(nodeId, options);
    const schema = rootSchemaOf(options.model);
    const snapshot = initial instanceof Restored ? initial.snapshot : undefined;
    this.nodeId = nodeId;
    this.#initial = snapshot ? readContent(snapshot.initial) : toContent(initial, schema, () => '');
    this.#origin = fingerprint(this.#initial);
    this.#document = new Document(this.#initial, clock);
    const guard = schema && new Guard(this.#document.top, schema);
    this.#document.guard = guard;
    if (snapshot) this.#document.receive(readDelta(snapshot.history, this.#origin));
    if (this.pending) throw badSnapshot('its history has a gap');
    // Only the outcome of a history has to fit the model, so that data can be migrated when its type changes.
    guard?.start();
    const pending = snapshot?.pending.map((delta) => readDelta(delta, this.#origin));
    if (pending) this.#document.receive([], undefined, pending);
    if (snapshot?.keys) this.addKeys(snapshot.keys);
    this.subscribe = this.subscribe.bind(this);
  }

  /** Restores a replica from `toJSON`, or its JSON text. With `nodeId`, starts another replica of the same value. */
  static fromJSON<T>(
    json: Snapshot | string,
    options: ReplicaOptions<T> & { nodeId?: string } = {},
  ): Replica<T> {
    if (!isPlainObject(options as unknown))
      throw badArgument('fromJSON takes options, such as { nodeId, model }');
    return openSnapshot(json, (snapshot) => {
      return new Replica<T>(new Restored(snapshot) as T, options.nodeId ?? snapshot.nodeId, options);
    });
  }

  /** The current value. It is frozen, stays the same object until something changes, and shares what didn't. */
  get value(): T {
    const { top } = this.#document;
    return (this.#editing ? this.#editing.aside(() => snapshotOf(top.child!)) : snapshotOf(top.child!)) as T;
  }

  /** How many deltas are waiting for others that they depend on. */
  get pending(): number {
    return this.#document.waiting.deltas.size;
  }

  /** Lets `change` alter a draft of the value, and gives the delta to send. If `change` throws, nothing changes. */
  edit(change: (draft: T) => void): Delta {
    if (typeof change !== 'function') throw badArgument('edit takes a function that changes a draft');
    return this.#transact((transaction) => new Edit(transaction).run(change as (draft: unknown) => unknown));
  }

  /** Undoes a delta that has been applied here, and gives the delta to send. Reversing that one is redo. */
  reverse(delta: Delta): Delta {
    const changes = readDelta(delta, this.#origin);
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
    if (each) for (const { actor, end } of changes) each(actor, end);
    if (!wait && this.#document.log.missingFor(changes))
      throw new DeepError('MISSING_HISTORY', "the delta depends on others that this replica hasn't applied");
    return this.#receive((recorder) => this.#document.receive(changes, recorder));
  }

  /** Takes in all that another replica knows, and tells whether anything new was applied. */
  merge(other: Replica<T>): boolean {
    if (!(other instanceof Replica))
      throw badArgument('merge takes a Replica: Replica.fromJSON opens a snapshot');
    const changes = this.#read(other.deltaSince(this.version()));
    const pending = other.#pendingDeltas().map((delta) => this.#read(delta));
    return this.#receive((recorder) => this.#document.receive(changes, recorder, pending));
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
    return writeDelta(stop < 0 ? changes : changes.slice(0, stop), this.#origin);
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
    const { keys, log } = this.#document;
    return Object.fromEntries(
      [...keys].filter(([actor]) => actor !== this.#document.actor || log.end(actor)),
    );
  }

  /** Takes over what another replica's `keys()` gave. */
  addKeys(keys: Readonly<Record<string, string>>): void {
    if (!areKeys(keys)) throw badArgument("addKeys takes what a replica's keys() gave");
    for (const [actor, key] of Object.entries(keys)) this.#document.keys.set(actor, key);
  }

  /** A snapshot of the start alone, without edits or keys. `deltaSince({})` is the rest. */
  blank(): Snapshot {
    const history = writeDelta([], this.#origin);
    return { version: FORMAT_VERSION, nodeId: this.nodeId, initial: this.#initial, history, pending: [] };
  }

  /** A snapshot for `fromJSON`: the value with all its history, and no ignored fields. */
  toJSON(): Snapshot {
    const history = this.deltaSince({});
    return {
      version: FORMAT_VERSION,
      nodeId: this.nodeId,
      initial: this.#initial,
      history,
      pending: this.#pendingDeltas(),
      keys: this.keys(),
    };
  }

  #pendingDeltas(): Delta[] {
    return Array.from(this.#document.waiting.deltas.values(), (changes) => writeDelta(changes, this.#origin));
  }

  #read(delta: Delta): Change[] {
    const changes = readDelta(delta, this.#origin);
    const { clock, log } = this.#document;
    for (const { actor, end, time } of changes) if (time && end > log.end(actor)) clock.check(time);
    return changes;
  }

  #transact(work: (transaction: OpenTransaction) => void): Delta {
    const recorder = this.#startRecording();
    const change = this.#document.transact((transaction) => {
      this.#editing = transaction;
      try {
        work(transaction);
      } finally {
        this.#editing = undefined;
      }
    }, recorder);
    const delta = writeDelta(change ? [change] : [], this.#origin);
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
    return this.#subscribers.isEmpty ? undefined : new Recorder();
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
