import { ensure } from '../../../runtime/src/for-crdt.js';
import { indexAtTick } from '../sorted/search.js';

/** Consecutive ticks that have been undone and redone equally often. They are out of force if `level` is odd. */
interface Stretch {
  readonly tick: number;
  readonly end: number;
  readonly level: number;
}

/** From `tick` up to the next mark, all ticks have this level. */
interface Mark {
  readonly tick: number;
  readonly level: number;
}

/** The undo level of every tick. Levels only rise, so two replicas that undo one edit undo it once. */
export class UndoLevels {
  readonly #marks = new Map<string, Mark[]>();

  /** The levels of `actor`'s ticks from `from` up to `to`. */
  between(actor: string, from: number, to: number): Stretch[] {
    const marks = this.#marksOf(actor);
    const stretches: Stretch[] = [];
    for (let at = indexAtTick(marks, from), tick = from; tick < to; at++) {
      const end = Math.min(to, marks[at + 1]?.tick ?? to);
      stretches.push({ tick, end, level: marks[at].level });
      tick = end;
    }
    return stretches;
  }

  set(actor: string, { tick, end, level }: Stretch): void {
    const marks = this.#marksOf(actor);
    const first = indexAtTick(marks, tick - 1) + 1;
    const last = indexAtTick(marks, end);
    const following = marks[last].level;
    // A mark that changes nothing would cut stretches in two, perhaps in the middle of an operation.
    const added: Mark[] = marks[first - 1]?.level === level ? [] : [{ tick, level }];
    if (following !== level) added.push({ tick: end, level: following });
    marks.splice(first, last + 1 - first, ...added);
  }

  #marksOf(actor: string): Mark[] {
    return ensure(this.#marks, actor, () => [{ tick: 0, level: 0 }]);
  }
}
