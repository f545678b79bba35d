import { ensure } from '../../../runtime/src/for-crdt.js';
import { type Clock, MAX_WALL } from '../time/clock.js';
import type { Content } from '../content/content.js';
import { badDelta } from '../errors/errors.js';
import { Log } from '../log/log.js';
import { type Change, type Id, INITIAL, sliceChange } from '../log/operation.js';
import { newRun } from '../log/run-keys.js';
import { UndoLevels } from '../log/undo-levels.js';
import { WaitingRoom } from '../log/waiting-room.js';
import { Builder } from '../nodes/build.js';
import { FieldsNode } from '../nodes/fields-node.js';
import type { Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import { ONLY } from '../nodes/registers-node.js';
import type { Gate, Witness } from '../nodes/transaction.js';
import { OpenTransaction } from './open-transaction.js';

/** A tree of nodes with the history that made it: the state of a `Replica`, or of a convergent type that is alone. */
export class Document {
  /** Holds the value. */
  readonly top: Entry;
  readonly log = new Log();
  readonly levels = new UndoLevels();
  readonly waiting = new WaitingRoom();
  /** Checks writes against a model, if there is one. */
  guard: Gate | undefined = undefined;
  /** Every node ever made, by actor and tick. One that was removed can still be edited, and come back. */
  readonly #nodes = new Map<string, Map<number, Node>>();
  /** The keys of the runs that this document can vouch for, by actor. */
  readonly keys = new Map<string, string>();
  #actor: string | undefined;
  /** The latest wall time in the log. */
  #wall = 0;

  constructor(
    initial: Content,
    readonly clock: Clock,
  ) {
    const root = new FieldsNode('root', INITIAL, 0);
    const builder = new Builder(INITIAL, 1);
    this.top = root.seed(ONLY, builder.build(initial, 1));
    this.register([root]);
    this.register(builder.nodes);
  }

  /**
   * Signs the changes made here. It is new for each document, so that a replica that restarts from an old snapshot,
   * or shares its node id with another, never gives one id to two changes.
   */
  get actor(): string {
    if (!this.#actor) {
      const { actor, key } = newRun(this.clock.node);
      this.keys.set((this.#actor = actor), key);
    }
    return this.#actor;
  }

  node({ actor, tick }: Id): Node {
    const node = this.#nodes.get(actor)?.get(tick);
    if (!node) throw badDelta(`it edits the value ${tick} of "${actor}", which doesn't exist`);
    return node;
  }

  register(nodes: readonly Node[]): void {
    for (const node of nodes) ensure(this.#nodes, node.actor, () => new Map()).set(node.tick, node);
  }

  unregister(nodes: readonly Node[]): void {
    for (const node of nodes) this.#nodes.get(node.actor)!.delete(node.tick);
  }

  /** Logs what `work` performs as one change, if it performs anything. Changes nothing if `work` throws. */
  transact(work: (transaction: OpenTransaction) => void, recorder?: Witness): Change | undefined {
    const transaction = new OpenTransaction(this, true, recorder);
    const { actor } = this;
    const tick = this.log.end(actor);
    transaction.begin(actor, tick, undefined);
    try {
      work(transaction);
    } catch (error) {
      transaction.rollback();
      throw error;
    }
    const { ops, time } = transaction;
    if (!ops.length) return undefined;
    const change = { actor, tick, end: transaction.tick, time, after: this.log.headsFor(actor), ops };
    this.log.append(change);
    if (time) this.#wall = Math.max(this.#wall, time.wall);
    return change;
  }

  /**
   * Applies a delta, and then those that waited for it; or keeps it until what it depends on has arrived.
   * Tells whether anything new was applied. Changes nothing if it throws. `waited` are deltas that waited elsewhere.
   */
  receive(changes: readonly Change[], recorder?: Witness, waited: readonly Change[][] = []): boolean {
    const released: (readonly Change[])[] = [...waited];
    let isNew = this.#applyOrHold(changes, released, recorder);
    for (const delta of released) {
      try {
        isNew = this.#applyOrHold(delta, released, recorder) || isNew;
      } catch {
        // It is refused like any bad delta, but its sender's call has returned, and this caller isn't at fault.
      }
    }
    return isNew;
  }

  #applyOrHold(changes: readonly Change[], released: (readonly Change[])[], recorder?: Witness): boolean {
    const missing = this.log.missingFor(changes);
    if (missing) {
      this.waiting.hold(changes, missing);
      return false;
    }
    const applied = this.#apply(changes, recorder);
    for (const change of applied) {
      if (change.time) this.clock.advance(change.time);
      this.waiting.release(change, released);
    }
    return applied.length > 0;
  }

  /** Applies all or none, and gives the parts that were new. */
  #apply(changes: readonly Change[], recorder?: Witness): Change[] {
    const transaction = new OpenTransaction(this, false, recorder);
    const applied: Change[] = [];
    let wall = this.#wall;
    try {
      for (const whole of changes) {
        const known = this.log.end(whole.actor);
        if (whole.end <= known) continue;
        const change = sliceChange(whole, known);
        // Past the end of time, a clock may still step on by one: so no timestamp is too late to be overwritten.
        if (change.time && change.time.wall > Math.max(MAX_WALL, wall + 1))
          throw badDelta('its time is no date');
        wall = Math.max(wall, change.time?.wall ?? 0);

        transaction.begin(change.actor, change.tick, change.time);
        for (const op of change.ops) transaction.perform(op);
        transaction.onRollback(this.log.checkpoint(change.actor));
        this.log.append(change);
        applied.push(change);
      }
    } catch (error) {
      transaction.rollback();
      throw error;
    }
    this.#wall = wall;
    return applied;
  }
}
