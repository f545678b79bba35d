import { ensure } from '../../../runtime/src/for-crdt.js';
import { indexAtTick } from '../sorted/search.js';
import { type Change, type Id, joinOps, type Op, sliceChange, sliceOp } from './operation.js';

/** For each run of each replica, how much of its work has been applied. Plain JSON. */
export type Version = Record<string, number>;

interface Logged extends Change {
  /** Its place among the changes of all actors. */
  readonly order: number;
}

const NOTHING: readonly Id[] = [];

/** Every change applied so far, in an order that respects what each depends on. Typing is joined into runs. */
export class Log {
  readonly #byActor = new Map<string, Logged[]>();
  #changes = 0;
  /** The ends of the changes that no other depends on. */
  #heads: readonly Id[] = NOTHING;

  /** The next tick expected of `actor`. */
  end(actor: string): number {
    const changes = this.#byActor.get(actor);
    return changes ? changes[changes.length - 1].end : 0;
  }

  version(): Version {
    return Object.fromEntries([...this.#byActor.keys()].sort().map((actor) => [actor, this.end(actor)]));
  }

  /** What a change that `actor` makes now depends on. */
  headsFor(actor: string): readonly Id[] {
    const heads = this.#heads;
    return heads.length === 1 && heads[0].actor === actor
      ? NOTHING
      : heads.filter((head) => head.actor !== actor);
  }

  /** Something that `changes` depend on, and that is neither applied nor earlier among them. */
  missingFor(changes: readonly Change[]): Id | undefined {
    const ends = new Map<string, number>();
    const isMissing = ({ actor, tick }: Id): boolean => tick > (ends.get(actor) ?? this.end(actor));
    for (const change of changes) {
      const missing = isMissing(change) ? change : change.after.find(isMissing);
      if (missing) return missing;
      if (isMissing({ actor: change.actor, tick: change.end })) ends.set(change.actor, change.end);
    }
    return undefined;
  }

  append(change: Change): void {
    const { actor, tick, end, time, after } = change;
    const changes = ensure(this.#byActor, actor, () => []);
    let last = changes.at(-1);
    // An undo starts a change, so that a replica has logged what it undoes by the time that it applies it.
    const isUndo = change.ops[0].kind === 'undo';
    if (!last || last.order !== this.#changes - 1 || time || after.length || isUndo) {
      changes.push((last = { actor, tick, end, time, after, ops: [], order: this.#changes++ }));
    }
    last.end = end;
    const { ops } = last;
    for (const op of change.ops) {
      const joined = ops.length ? joinOps(actor, ops[ops.length - 1], op) : undefined;
      if (joined) ops[ops.length - 1] = joined;
      else ops.push(op);
    }

    const heads = [{ actor, tick: end }];
    for (const head of this.#heads) {
      if (head.actor !== actor && !after.some((id) => id.actor === head.actor && id.tick >= head.tick)) {
        heads.push(head);
      }
    }
    this.#heads = heads;
  }

  /** Gives a function that takes back the next `append`, which must be of a change by `actor`. */
  checkpoint(actor: string): () => void {
    const [count, heads] = [this.#changes, this.#heads];
    const last = this.#byActor.get(actor)?.at(-1);
    const [end, opCount, op] = [last?.end, last?.ops.length, last?.ops.at(-1)];
    return () => {
      if (!last) this.#byActor.delete(actor);
      else if (this.#changes > count) this.#byActor.get(actor)!.pop();
      else {
        last.end = end!;
        last.ops.splice(opCount! - 1, Infinity, op!);
      }
      [this.#changes, this.#heads] = [count, heads];
    };
  }

  /** What a replica lacks, given the next tick that it expects of each actor. Valid until the next `append`. */
  since(known: (actor: string) => number): Change[] {
    const lacking: Logged[] = [];
    for (const [actor, changes] of this.#byActor) {
      const tick = known(actor);
      if (tick >= this.end(actor)) continue;
      for (let at = indexAtTick(changes, tick); at < changes.length; at++) lacking.push(changes[at]);
    }
    return lacking
      .sort((a, b) => a.order - b.order)
      .map((change) => sliceChange(change, known(change.actor)));
  }

  /** The operations of `actor` between two ticks that have been applied, cut to fit. */
  opsBetween(actor: string, from: number, to: number): Op[] {
    const changes = this.#byActor.get(actor)!;
    const found: Op[] = [];
    for (let tick = from; tick < to;) {
      const { ops } = changes[indexAtTick(changes, tick)];
      const op = sliceOp(ops[indexAtTick(ops, tick)], tick, to);
      found.push(op);
      tick += op.length;
    }
    return found;
  }
}
