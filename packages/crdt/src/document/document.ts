import { ensure } from '../../../runtime/src/for-crdt.js';
import type { History } from '../compaction/history.js';
import { Restorer } from '../compaction/restorer.js';
import type { Content } from '../content/content.js';
import { badDelta, Missing } from '../errors/errors.js';
import type { Lineage } from '../formats/delta.js';
import { Log } from '../log/log.js';
import {
  type Change,
  type Id,
  INITIAL,
  isSeedOp,
  type Piece,
  sliceChange,
  timesIn,
  type UndoOp,
} from '../log/operation.js';
import { TickMarks } from '../log/tick-marks.js';
import { Builder } from '../nodes/build.js';
import { FieldsNode } from '../nodes/fields-node.js';
import type { Node } from '../nodes/node.js';
import { Entry } from '../nodes/parent-node.js';
import { ONLY } from '../nodes/registers-node.js';
import type { Gate, Witness } from '../nodes/transaction.js';
import { appended } from '../sorted/appended.js';
import { MAX_WALL } from '../time/clock.js';
import type { Author } from './author.js';
import { Fate, Gaps } from './gaps.js';
import { linksFor } from './links.js';
import { OpenTransaction } from './open-transaction.js';
import { Upgrades } from './upgrades.js';

/** A tree of nodes with the history that made it: the state of a `Replica`, or of a convergent type that is alone. */
export class Document implements History {
  /** Holds the value. */
  readonly top: Entry;
  readonly log = new Log();
  readonly levels = new TickMarks();
  readonly gaps = new Gaps(this.log);
  readonly upgrades: Upgrades | undefined;
  /** Checks writes against a model, if there is one. */
  guard: Gate | undefined = undefined;
  /** The nodes that show holes. Only a compacted start without its history has any. */
  holes: readonly Node[] = [];
  /** Every node, by actor and tick. One that was removed can still be edited, and come back. */
  readonly #nodes = new Map<string, Map<number, Node>>();
  #restorer: Restorer | undefined;
  /** The latest wall time in the log. */
  #wall = 0;

  /** A document with an `id` has no `initial`: it gets its initial values as changes. */
  constructor(
    readonly initial: Content | undefined,
    readonly lineage: Lineage,
    readonly author: Author,
  ) {
    const root = new FieldsNode('root', INITIAL, 0);
    this.register([root]);
    if (initial === undefined) {
      root.entries.set(ONLY, (this.top = new Entry(root, ONLY, [])));
      this.upgrades = new Upgrades(this.top);
      return;
    }
    const builder = new Builder(INITIAL, 1);
    this.top = root.seed(ONLY, builder.seed(initial, root, ONLY, 0));
    this.register(builder.nodes);
    this.gaps.exist = builder.sawHole;
    if (builder.sawHole) this.holes = [root, ...builder.nodes].filter(isExposed);
  }

  /** Whether it has a whole value. */
  get isComplete(): boolean {
    return this.top.values.length > 0 && !this.holes.length;
  }

  find(id: Id): Node | undefined {
    const node = this.#nodes.get(id.actor)?.get(id.tick);
    if (node || !this.upgrades?.initials.has(id.actor)) return node;
    const known = this.upgrades.numbering.idOf(id);
    return known && this.find(known);
  }

  node(id: Id): Node {
    const node = this.find(id);
    if (!node) throw new Missing('the value', id);
    return node;
  }

  nodes(): Node[] {
    return [...this.#nodes.values()].flatMap((byTick) => [...byTick.values()]);
  }

  register(nodes: readonly Node[]): void {
    if (nodes.some((node) => this.find(node))) throw badDelta('it gives one id to two values');
    for (const node of nodes) ensure(this.#nodes, node.actor, () => new Map()).set(node.tick, node);
  }

  unregister(nodes: readonly Node[]): void {
    for (const node of nodes) this.#nodes.get(node.actor)!.delete(node.tick);
  }

  tookEffect({ actor, tick }: Id, count: number): boolean {
    return this.gaps.fates.between(actor, tick, tick + count).every(({ level }) => level !== Fate.absent);
  }

  piecesBetween(actor: string, from: number, to: number): Piece[] {
    return this.gaps.piecesBetween(actor, from, to);
  }

  /** What `undo` has to carry, unless some of that has been dropped here. */
  restoresFor(undo: UndoOp, transaction: OpenTransaction): Piece[] | undefined {
    // A delta's earlier changes may be taken back, once the index has read them.
    if (!transaction.isLocal) transaction.onRollback(() => this.forgetIndex());
    return (this.#restorer ??= new Restorer(this)).restoresFor(undo, this.author.run);
  }

  /** Says that the index for undos is out of date, since nodes have come back or changes have been taken back. */
  forgetIndex(): void {
    this.#restorer = undefined;
  }

  /** Logs what `work` performs as one change, if it performs anything. Changes nothing if `work` throws. */
  transact(work: (transaction: OpenTransaction) => void, recorder?: Witness): Change | undefined {
    const transaction = new OpenTransaction(this, true, recorder);
    const { actor } = this.author;
    const tick = this.log.end(actor);
    transaction.begin(actor, tick, undefined);
    try {
      work(transaction);
      this.#finish(transaction, true);
    } catch (error) {
      transaction.rollback();
      throw error;
    }
    const { ops, time } = transaction;
    if (!ops.length) return undefined;
    const after = linksFor(ops, actor, this);
    const change = { actor, tick, end: transaction.tick, time, after, ops, isCompacted: false };
    this.log.append(change);
    if (time) this.#wall = Math.max(this.#wall, time.wall);
    return change;
  }

  /** Applies all of `changes`, which lack nothing, or none. Gives the parts that were new. */
  apply(changes: readonly Change[], recorder?: Witness): Change[] {
    if (recorder && changes.some((change) => this.#passesThroughHoles(change)))
      return recorder.wholesale(() => this.apply(changes));
    const transaction = new OpenTransaction(this, false, recorder);
    const { isComplete } = this;
    let applied: Change[] = [];
    try {
      for (const whole of changes) {
        const known = this.log.end(whole.actor);
        if (whole.end <= known) continue;
        const change = sliceChange(whole, known);
        applied = appended(applied, change);
        this.#applyChange(change, transaction);
      }
      this.#finish(transaction, isComplete);
    } catch (error) {
      transaction.rollback();
      throw error;
    }
    for (const change of applied) for (const time of timesIn(change)) this.author.clock.advance(time);
    return applied;
  }

  #applyChange(change: Change, transaction: OpenTransaction): void {
    for (const { wall } of timesIn(change)) {
      const before = this.#wall;
      if (wall <= before) continue;
      // Past the end of time, a clock may still step on by one: so no timestamp is too late to be overwritten.
      if (wall > Math.max(MAX_WALL, before + 1)) throw badDelta('its time is no date');
      this.#wall = wall;
      transaction.onRollback(() => (this.#wall = before));
    }
    transaction.begin(change.actor, change.tick, change.time);
    transaction.isCompacted = change.isCompacted;
    if (change.isCompacted) this.gaps.open(transaction);
    for (const op of change.ops) transaction.perform(op);
    transaction.onRollback(this.log.checkpoint(change));
    this.log.append(change);
  }

  /** Whether the value may be incomplete, or between two versions, while `change` is applied. */
  #passesThroughHoles({ actor, end, isCompacted, ops: [first] }: Change): boolean {
    const restores = this.gaps.exist && first.kind === 'undo';
    return (isCompacted || restores || isSeedOp(first)) && end > this.log.end(actor);
  }

  #finish(transaction: OpenTransaction, wasComplete: boolean): void {
    if (transaction.suspects || this.holes.length) {
      const holes = [...new Set([...this.holes, ...(transaction.suspects ?? [])])].filter(isExposed);
      if (holes.length && wasComplete) throw badDelta('it shows a value that compaction has dropped');
      const before = this.holes;
      this.holes = holes;
      transaction.onRollback(() => (this.holes = before));
      if (before.length) transaction.review(this.top);
    }
    for (const [{ actor, op }, missing] of wasComplete ? (transaction.parked ?? []) : []) {
      // Nothing is ever dropped from what shows.
      if (this.find(op.node)?.isShown && !this.tookEffect({ actor, tick: op.tick }, op.length)) throw missing;
    }
    if (!this.holes.length) transaction.finish();
  }
}

function isExposed(node: Node): boolean {
  return node.isShown && node.showsHole;
}
