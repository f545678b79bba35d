import { ensure } from '../../../runtime/src/for-crdt.js';
import { byTick } from '../sorted/search.js';
import { SortedList } from '../sorted/sorted-list.js';

/** Consecutive ticks that have one level. */
export interface Stretch {
  readonly tick: number;
  readonly end: number;
  readonly level: number;
}

/** From `tick` up to the next mark, all ticks have this level. */
interface Mark {
  readonly tick: number;
  readonly level: number;
}

/** A level for every tick of every actor, which is 0 until it is set. */
export class TickMarks {
  readonly #marks = new Map<string, SortedList<Mark>>();

  at(actor: string, tick: number): number {
    return this.#marks.get(actor)?.atMost({ tick, level: 0 })?.level ?? 0;
  }

  /** The levels of `actor`'s ticks from `from` up to `to`. */
  between(actor: string, from: number, to: number): Stretch[] {
    const marks = this.#marks.get(actor);
    const stretches: Stretch[] = [];
    for (let tick = from, level = this.at(actor, from); tick < to;) {
      const next = marks?.above({ tick, level });
      const end = Math.min(to, next?.tick ?? to);
      stretches.push({ tick, end, level });
      [tick, level] = [end, next?.level ?? 0];
    }
    return stretches;
  }

  set(actor: string, { tick, end, level }: Stretch): void {
    const marks = ensure(this.#marks, actor, () => new SortedList<Mark>(byTick));
    const following = { tick: end, level: this.at(actor, end) };
    for (let mark = marks.atMost(following); mark && mark.tick >= tick; mark = marks.atMost(following))
      marks.delete(mark);
    // A mark that changes nothing would cut stretches in two, perhaps in the middle of an operation.
    if (this.at(actor, tick) !== level) marks.add({ tick, level });
    if (following.level !== level) marks.add(following);
  }
}
