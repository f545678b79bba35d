import { ensure } from '../../../runtime/src/for-crdt.js';
import { type Content, isRecord } from '../content/content.js';
import type { Logged } from '../log/log.js';
import { type Change, type IncrementOp, INITIAL, isNodeOp, type Op, type UndoOp } from '../log/operation.js';
import { CounterNode } from '../nodes/counter-node.js';
import type { Entry, ParentNode } from '../nodes/parent-node.js';
import { seedFrom } from '../nodes/register.js';
import { type History, isSuperseded } from './history.js';
import { Overwrites } from './overwrites.js';
import { relink } from './relink.js';
import { Trimmer } from './trimmer.js';

/** A history with the same ticks and the same outcome, without what has been overwritten. `top` holds the value. */
export function compact(
  history: History,
  top: Entry,
  initial: Content | undefined,
): { initial: Content | undefined; changes: Change[] } {
  const overwrites = new Overwrites(history);
  for (const change of history.log.changes) overwrites.add(change);
  const compactor = new Compactor(history, new Trimmer(history, overwrites), top);
  const kept = history.log.changes.map((change) => compactor.keptOf(change));
  return {
    initial: initial === undefined ? undefined : compactor.trimmer.seed(initial, top, INITIAL),
    changes: relink(history.log, kept, overwrites.relied),
  };
}

class Compactor {
  /** For each counter and actor, the increment that stands for all, if one can. */
  readonly #totals = new Map<CounterNode, Map<string, { tick: number; total: number } | undefined>>();
  /** Each actor's last undo that stays, and the list that it is in. */
  readonly #lastUndos = new Map<string, { undo: UndoOp; kept: Op[] }>();

  constructor(
    private readonly history: History,
    readonly trimmer: Trimmer,
    private readonly top: Entry,
  ) {}

  /** The operations that stay of a change. A later call may take an undo out of them. */
  keptOf({ actor, time, ops }: Logged): Op[] {
    const kept: Op[] = [];
    for (const op of ops) {
      if (op.kind === 'undo') this.#keepUndo(op, actor, kept);
      else if (op.kind === 'initial') kept.push({ ...op, content: this.#initial(op.content, actor) });
      else if (op.kind === 'defaults') kept.push(op);
      else if (isNodeOp(op)) {
        const copy = { piece: { actor, time, op }, carrier: { actor, tick: op.tick }, undo: undefined };
        for (const part of this.trimmer.trim(copy)) {
          const summed = part.kind === 'increment' ? this.#summed(part, actor) : part;
          if (summed) kept.push(summed);
        }
      }
    }
    return kept;
  }

  /** The objects in an initial value stay whole: they fill in what a peer of an older version leaves out of its own. */
  #initial(content: Content, source: string): Content {
    const root = seedFrom(this.top.values, source)?.value;
    if (!isRecord(content)) return this.trimmer.content(content, root, source);
    const fields = Object.entries(content).map(([name, field]) => {
      return [
        name,
        isRecord(field) ? field : this.trimmer.seed(field, (root as ParentNode).entries.get(name)!, source),
      ];
    });
    return Object.fromEntries(fields);
  }

  #keepUndo(op: UndoOp, actor: string, kept: Op[]): void {
    if (isSuperseded(op, this.history)) return;
    const carrier = { actor, tick: op.tick };
    const restores = op.restores!.flatMap((piece) =>
      this.trimmer.trim({ piece, carrier, undo: op }).map((part) => ({ ...piece, op: part })),
    );
    let undo: UndoOp = { ...op, restores };
    const last = this.#lastUndos.get(actor);
    if (last && this.#adjoins(last.undo, undo)) {
      last.kept.splice(last.kept.lastIndexOf(last.undo), 1);
      const target = last.undo.target.tick < undo.target.tick ? last.undo.target : undo.target;
      undo = { ...undo, target, count: last.undo.count + undo.count };
    }
    kept.push(undo);
    this.#lastUndos.set(actor, { undo, kept });
  }

  /** Whether `later` can do the work of `earlier` too. */
  #adjoins(earlier: UndoOp, later: UndoOp): boolean {
    const { actor, tick } = earlier.target;
    if (earlier.restores!.length || earlier.level !== later.level || actor !== later.target.actor)
      return false;
    if (tick + earlier.count !== later.target.tick && later.target.tick + later.count !== tick) return false;
    return this.history.levels
      .between(actor, tick, tick + earlier.count)
      .every(({ level }) => level === earlier.level);
  }

  /** An actor's last increment takes the sum of all, so that a peer that has only some can tell what it lacks. */
  #summed(op: IncrementOp, actor: string): IncrementOp | undefined {
    const counter = this.history.find(op.node);
    // A counter that doesn't show may lack increments that were dropped with what is around it.
    if (!(counter instanceof CounterNode) || !counter.isShown) return op;
    const totals = ensure(this.#totals, counter, () => new Map());
    if (!totals.has(actor)) {
      const { sum, last } = counter.shareOf(actor);
      const canSum =
        Number.isSafeInteger(Number(sum)) &&
        this.history.log.opsBetween(actor, last, last + 1)[0].kind === 'increment';
      totals.set(actor, canSum ? { tick: last, total: Number(sum) } : undefined);
    }
    const last = totals.get(actor);
    return !last ? op : op.tick === last.tick ? { ...op, total: last.total } : undefined;
  }
}
