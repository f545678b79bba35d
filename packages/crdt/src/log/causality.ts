import type { Log, Logged } from './log.js';
import type { Id } from './operation.js';

/** Of a change with more links than this, only the latest are followed further. It bounds the cost among many writers. */
const FOLLOWED_LINKS = 32;

/** For each actor, by its number, how many of its ticks had been seen. */
type Seen = Float64Array;

const NOTHING: Seen = /* @__PURE__ */ new Float64Array(0);

/**
 * Tells what the author of an operation had seen. It may say less than the truth, since compaction drops links, and
 * never more. It is worked out when first asked for, and is good until the log is rolled back.
 */
export class Causality {
  readonly #numbers = new Map<string, number>();
  /** By the order of the changes. One without links shares that of its actor's change before. */
  readonly #seen: Seen[] = [];

  constructor(private readonly log: Log) {}

  /** Whether `later` was made by someone who had applied `earlier`. */
  follows(later: Id, earlier: Id): boolean {
    return this.seenOf(earlier.actor, later) > earlier.tick;
  }

  /** How many ticks of `actor` came before the operation `id`. */
  seenOf(actor: string, id: Id): number {
    if (actor === id.actor) return id.tick;
    const seen = this.#seenBy(this.log.changeAt(id.actor, id.tick));
    return seen[this.#numbers.get(actor) ?? seen.length] ?? 0;
  }

  #seenBy({ order }: Logged): Seen {
    while (this.#seen.length <= order) this.#seen.push(this.#gather(this.log.changes[this.#seen.length]));
    return this.#seen[order];
  }

  #gather({ actor, tick, after }: Logged): Seen {
    const { log } = this;
    if (!this.#numbers.has(actor)) this.#numbers.set(actor, this.#numbers.size);
    const before = tick ? this.#seen[log.changeAt(actor, tick - 1).order] : NOTHING;
    if (!after.length) return before;

    const seen = new Float64Array(this.#numbers.size);
    seen.set(before);
    const orders: number[] = [];
    for (const link of after) {
      if (!link.tick) continue;
      const number = this.#numbers.get(link.actor)!;
      seen[number] = Math.max(seen[number], link.tick);
      orders.push(log.changeAt(link.actor, link.tick - 1).order);
    }
    for (const order of orders.sort((a, b) => b - a).slice(0, FOLLOWED_LINKS)) {
      const other = this.#seen[order];
      for (let number = 0; number < other.length; number++)
        seen[number] = Math.max(seen[number], other[number]);
    }
    return seen;
  }
}
