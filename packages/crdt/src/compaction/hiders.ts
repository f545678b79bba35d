import type { Id } from '../log/operation.js';
import { byTick, lastAtMost } from '../sorted/search.js';

/** Consecutive ticks. */
export interface Span {
  readonly tick: number;
  readonly end: number;
}

interface Hider extends Span {
  readonly by: Id;
}

/** The deletions, and the undos of insertions, that hid one actor's characters in one text. */
export class Hiders {
  readonly #hiders: Hider[] = [];
  /** For each hider in order of tick, the furthest that it or one before it reaches. Shorter when out of date. */
  #reach: number[] = [];

  add(tick: number, length: number, by: Id): void {
    this.#hiders.push({ tick, end: tick + length, by });
  }

  /** The parts of `span` that no hider which `counts` has hidden, in order. */
  spared(span: Span, counts: (by: Id) => boolean): Span[] {
    const hiders = this.#sorted();
    const found: Span[] = [];
    const last = lastAtMost(hiders.length, span.end - 1, (index) => hiders[index].tick);
    for (let at = last; at >= 0 && this.#reach[at] > span.tick; at--) {
      const hider = hiders[at];
      if (hider.end <= span.tick || !counts(hider.by)) continue;
      if (hider.tick <= span.tick && hider.end >= span.end) return [];
      found.push(hider);
    }

    const spared: Span[] = [];
    let { tick } = span;
    for (const hider of found.reverse()) {
      if (hider.tick > tick) spared.push({ tick, end: hider.tick });
      tick = Math.max(tick, hider.end);
    }
    return tick < span.end ? [...spared, { tick, end: span.end }] : spared;
  }

  #sorted(): readonly Hider[] {
    if (this.#reach.length < this.#hiders.length) {
      let reach = 0;
      this.#reach = this.#hiders.sort(byTick).map(({ end }) => (reach = Math.max(reach, end)));
    }
    return this.#hiders;
  }
}
