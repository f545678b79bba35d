import { ensure } from '../../../runtime/src/for-crdt.js';
import { countNodes, isGone, ticksFor } from '../content/content.js';
import type { Logged } from '../log/log.js';
import { type Id, INITIAL, isRun, type Piece, type SetOp, type UndoOp } from '../log/operation.js';
import type { Entry } from '../nodes/parent-node.js';
import { seedsOf, SeedWall } from '../nodes/register.js';
import type { TextNode } from '../nodes/text-node.js';
import { lastAtMost } from '../sorted/search.js';
import { copiesIn, type Copy, type History, isSuperseded, LogReader } from './history.js';
import { type Overwrite, Overwrites, type Register } from './overwrites.js';
import { Trimmer } from './trimmer.js';

/** Stands for every register, for the copies whose nodes were dropped, and which may be inside any. */
const ANYWHERE = '';

/** Works out what an undo has to carry: all that any replica may have dropped because of what it undoes. */
export class Restorer {
  readonly #reader: LogReader;
  readonly #overwrites: Overwrites;
  readonly #trimmer: Trimmer;
  /** The copies that write to a register or to any node inside it, by the actor of their carriers and in order. */
  readonly #copies = new Map<Register, Map<string, Copy[]>>();
  readonly #compacted = new Map<string, Logged[]>();

  constructor(private readonly history: History) {
    this.#reader = new LogReader(history.log);
    this.#overwrites = new Overwrites(history);
    this.#trimmer = new Trimmer(history, this.#overwrites);
  }

  /**
   * The pieces for `undo`, which has just been applied, or `undefined` if this replica has dropped some of them itself.
   * `self` is the actor of the changes made here.
   */
  restoresFor({ target, count, level }: UndoOp, self: string | undefined): Piece[] | undefined {
    const restores: Piece[] = [];
    for (const piece of this.history.piecesBetween(target.actor, target.tick, target.tick + count)) {
      const pieces = level % 2 ? this.#forUndo(piece, self) : this.#forRedo(piece);
      if (!pieces) return undefined;
      for (const each of pieces) restores.push(each);
    }
    return restores;
  }

  #forUndo(piece: Piece, self: string | undefined): Piece[] | undefined {
    const { actor, op } = piece;
    if (op.kind === 'delete') return this.#characters(op.node, op.target, op.length);
    if (op.kind === 'increment') return [{ actor, time: undefined, op: { ...op, total: undefined } }];
    if (op.kind !== 'set') return [];
    this.#catchUp();
    const id = { actor, tick: op.tick };
    const change = this.history.log.changeAt(actor, op.tick);
    if (change.isCompacted || (actor !== self && this.#missesCompacted(id, change))) return undefined;
    return this.#overwrittenBy(id, change, this.#overwrites.registerOf(op) as Entry);
  }

  #forRedo(piece: Piece): Piece[] | undefined {
    const { actor, op } = piece;
    if (op.kind === 'insert') return this.#characters(op.node, { actor, tick: op.tick }, op.length);
    if (op.kind !== 'set') return [];
    if (isGone(op.content)) return undefined;
    return [{ ...piece, op: this.#trimmer.trimInside(piece, op, this.#overwrites.registerOf(op)) }];
  }

  #characters(node: Id, { actor, tick }: Id, length: number): Piece[] | undefined {
    const stretches = (this.history.find(node) as TextNode).read({ actor, tick }, length);
    if (stretches.some((stretch) => typeof stretch === 'number')) return undefined;
    return [{ actor, time: undefined, op: { kind: 'fill', tick, length, node, text: stretches.join('') } }];
  }

  /** Whether something that `id` overwrote may have been dropped here, because of a write that `id` hadn't seen. */
  #missesCompacted(id: Id, { order }: Logged): boolean {
    return [...this.#compacted].some(([actor, changes]) => {
      const last = changes[lastAtMost(changes.length, order - 1, (index) => changes[index].order)];
      return last && this.#overwrites.causality.seenOf(actor, id) < last.end;
    });
  }

  /** All that came before the write `id` in or below `entry`, and that no write before it had seen. */
  #overwrittenBy(id: Id, change: Logged, entry: Entry): Piece[] {
    const earlier = this.#frontierBefore(id, change, entry);
    const { causality } = this.#overwrites;
    const seenOf = (actor: string): number =>
      Math.max(0, ...earlier.map((write) => causality.seenOf(actor, write)));
    const copies: Copy[] = [];
    for (const register of this.#copies.has(ANYWHERE) &&
    entry.values.some(({ content }) => content && countNodes(content))
      ? [entry, ANYWHERE]
      : [entry]) {
      for (const [actor, all] of this.#copies.get(register) ?? []) {
        const from = lastAtMost(all.length, seenOf(actor) - 1, (index) => all[index].carrier.tick) + 1;
        for (let at = from; at < all.length && isBefore(all[at].carrier, all[at].change, id, change); at++)
          copies.push(all[at]);
      }
    }
    copies.sort((a, b) => a.change.order - b.change.order || a.carrier.tick - b.carrier.tick);
    const seeds = this.#seedsOf(entry).filter(({ actor }) =>
      actor === INITIAL ? !earlier.length : !seenOf(actor),
    );
    return [...seeds, ...copies.flatMap((copy) => this.#piecesOf(copy, entry))];
  }

  /** The writes to `entry` before `id` that no other of them had seen. */
  #frontierBefore(id: Id, change: Logged, entry: Entry): Overwrite[] {
    const latest: Overwrite[] = [];
    for (const writes of this.#overwrites.writesTo(entry).values()) {
      const at = lastAtMost(writes.length, 0, (index) =>
        Number(!isBefore(writes[index], writes[index].change, id, change)),
      );
      if (at >= 0) latest.push(writes[at]);
    }
    const frontier: Overwrite[] = [];
    for (const write of latest.sort((a, b) => b.change.order - a.change.order))
      if (!frontier.some((later) => this.#overwrites.causality.follows(later, write))) frontier.push(write);
    return frontier;
  }

  /** Defaults are never dropped. */
  #seedsOf(entry: Entry): Piece[] {
    const { owner: node, name } = entry;
    return seedsOf(entry.values).flatMap(({ time, content }) => {
      if (time.wall < SeedWall.initial || isGone(content)) return [];
      const op: SetOp = {
        kind: 'set',
        tick: 0,
        length: ticksFor(content),
        node,
        name,
        content,
        knows: undefined,
      };
      const piece = { actor: time.node, time: undefined, op };
      return [{ ...piece, op: this.#trimmer.trimInside(piece, op, entry) }];
    });
  }

  #piecesOf(copy: Copy, entry: Entry): Piece[] {
    const { piece, undo } = copy;
    const { actor, op } = piece;
    if (undo && isSuperseded(undo, this.history)) return [];
    if (op.kind !== 'set' || this.#overwrites.registerOf(op) !== entry)
      return this.#trimmer.trim(copy, entry).map((part) => ({ ...piece, op: part }));
    // A write that is out of force comes back only with a redo, which carries it.
    if (isGone(op.content) || (isRun(actor) && this.history.levels.at(actor, op.tick) % 2)) return [];
    return [{ ...piece, op: this.#trimmer.trimInside(piece, op, entry) }];
  }

  #catchUp(): void {
    const { log } = this.history;
    for (const change of this.#reader.next()) {
      this.#overwrites.add(change);
      if (change.isCompacted)
        ensure(this.#compacted, change.actor, () => []).push(log.changeAt(change.actor, change.tick));
      for (const copy of copiesIn(change, log)) this.#file(copy);
    }
  }

  #file(copy: Copy): void {
    const { op } = copy.piece;
    const node = this.history.find(op.node);
    const registers: Register[] = node ? [] : [ANYWHERE];
    if (node && op.kind === 'set') registers.push(this.#overwrites.registerOf(op));
    for (let home = node?.home; home; home = home.owner.home) registers.push(home);
    for (const register of registers) {
      const byActor = ensure(this.#copies, register, () => new Map<string, Copy[]>());
      ensure(byActor, copy.carrier.actor, () => []).push(copy);
    }
  }
}

/** Whether `a` is before `b` in the log. Each comes with its change. */
function isBefore(a: Id, changeOfA: Logged, b: Id, changeOfB: Logged): boolean {
  return changeOfA === changeOfB ? a.tick < b.tick : changeOfA.order < changeOfB.order;
}
