import { ensure } from '../../../runtime/src/for-crdt.js';
import { badDelta } from '../errors/errors.js';
import { indexAtTick } from '../sorted/search.js';
import { aliasOf, isAlias } from './alias.js';
import { type Change, type Id, joinOps, type Op, sliceChange, sliceOp } from './operation.js';

/** For each run of each replica, how much of its work has been applied. Plain JSON. */
export type Version = Record<string, number>;

export interface Logged extends Change {
  /** Its place among the changes of all actors. */
  readonly order: number;
}

const NOTHING: readonly Id[] = [];

/** Every change applied so far, in an order that respects what each depends on. Typing is joined into runs. */
export class Log {
  readonly #byActor = new Map<string, Logged[]>();
  readonly #changes: Logged[] = [];
  /** The ends of the changes that no other depends on, by actor. */
  readonly #heads = new Map<string, number>();
  readonly #aliased = new Map<string, string>();

  get changes(): readonly Logged[] {
    return this.#changes;
  }

  /** The change that holds a tick which has been applied. */
  changeAt(actor: string, tick: number): Logged {
    const changes = this.#byActor.get(actor)!;
    return changes[indexAtTick(changes, tick)];
  }

  /** The actor that `name` is an alias of, if that has arrived, or else `name`. */
  resolve(name: string): string {
    return name[0] === '#' ? (this.#aliased.get(name) ?? name) : name;
  }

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
    if (heads.size === 1 && heads.has(actor)) return NOTHING;
    return Array.from(heads, ([other, tick]) => ({ actor: other, tick })).filter(
      (head) => head.actor !== actor,
    );
  }

  /** Something that `changes` depend on, and that is neither applied nor earlier among them. */
  missingFor(changes: readonly Change[]): Id | undefined {
    const [only] = changes;
    if (changes.length === 1 && !only.after.length && !only.needs)
      return only.tick > this.end(only.actor) ? only : undefined;
    const ends = new Map<string, number>();
    const isMissing = ({ actor, tick }: Id): boolean => tick > (ends.get(actor) ?? this.end(actor));
    for (const change of changes) {
      const missing = isMissing(change)
        ? change
        : (change.after.find(isMissing) ?? change.needs?.find(isMissing));
      if (missing) return missing;
      if (isMissing({ actor: change.actor, tick: change.end })) ends.set(change.actor, change.end);
    }
    return undefined;
  }

  append(change: Change): void {
    const { actor, tick, end, time, after, isCompacted } = change;
    const changes = this.#byActor.get(actor) ?? this.#introduce(actor);
    let last = changes.at(-1);
    // An undo starts a change, so that a replica has logged what it undoes by the time that it applies it.
    const standsAlone = time || after.length || change.ops[0].kind === 'undo';
    if (!last || last !== this.#changes.at(-1) || standsAlone || isCompacted || last.isCompacted) {
      last = { actor, tick, end, time, after, ops: [], isCompacted, order: this.#changes.length };
      changes.push(last);
      this.#changes.push(last);
    }
    last.end = end;
    const { ops } = last;
    for (const op of change.ops) {
      const joined = ops.length ? joinOps(actor, ops[ops.length - 1], op) : undefined;
      if (joined) ops[ops.length - 1] = joined;
      else ops.push(op);
    }

    const heads = this.#heads;
    for (const id of after) if (id.tick >= heads.get(id.actor)!) heads.delete(id.actor);
    heads.set(actor, end);
  }

  /** Gives a function that takes back the next `append`, which must be of `change`. */
  checkpoint({ actor, after }: Change): () => void {
    const count = this.#changes.length;
    const ownHead = this.#heads.get(actor);
    const heads = after.length
      ? after.filter((id) => id.tick >= this.#heads.get(id.actor)!).map(this.#headOf, this)
      : NOTHING;
    const last = this.#byActor.get(actor)?.at(-1);
    const end = last?.end;
    const opCount = last?.ops.length;
    const op = last?.ops.at(-1);
    return () => {
      if (!last) {
        if (this.#byActor.delete(actor)) this.#aliased.delete(aliasOf(actor));
      } else if (this.#changes.length > count) this.#byActor.get(actor)!.pop();
      else {
        last.end = end!;
        last.ops.splice(opCount! - 1, Infinity, op!);
      }
      this.#changes.length = count;
      for (const head of heads) this.#heads.set(head.actor, head.tick);
      if (ownHead === undefined) this.#heads.delete(actor);
      else this.#heads.set(actor, ownHead);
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
    const changes = lacking
      .sort((a, b) => a.order - b.order)
      .map((change) => sliceChange(change, known(change.actor)));
    if (changes.some(({ isCompacted }) => isCompacted))
      changes[0] = { ...changes[0], needs: this.#shared(known) };
    return changes;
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

  /** How much of each actor's work both this log and a replica at `known` have. */
  #shared(known: (actor: string) => number): Id[] {
    const ids = Array.from(this.#byActor.keys(), (actor) => ({
      actor,
      tick: Math.min(known(actor), this.end(actor)),
    }));
    return ids.filter(({ tick }) => tick > 0);
  }

  #headOf({ actor }: Id): Id {
    return { actor, tick: this.#heads.get(actor)! };
  }

  #introduce(actor: string): Logged[] {
    const alias = aliasOf(actor);
    if (isAlias(actor) || this.#aliased.has(alias))
      throw badDelta(`the name "${actor}" can't be told from another`);
    this.#aliased.set(alias, actor);
    return ensure(this.#byActor, actor, () => []);
  }
}
