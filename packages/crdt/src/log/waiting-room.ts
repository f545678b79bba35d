import { ensure } from '../../../runtime/src/for-crdt.js';
import { DeepError } from '../../../runtime/src/index.js';
import { byTick } from '../sorted/search.js';
import { SortedList } from '../sorted/sorted-list.js';
import { aliasOf } from './alias.js';
import type { Id } from './operation.js';

/** How many deltas may wait, unless `maxPending` says otherwise. */
export const MAX_PENDING = 100_000;

/** How many characters of JSON the deltas that wait may have in all. */
const MAX_PENDING_TEXT = 64 * 2 ** 20;

/** The deltas that wait for one tick. */
interface Queue {
  readonly tick: number;
  readonly texts: string[];
}

/** Deltas that arrived before something that they depend on, as JSON text, so that one that arrives twice waits once. */
export class WaitingRoom {
  readonly texts = new Set<string>();
  /** How many may wait. Until it is set there is no bound, so that a snapshot opens whole. */
  limit: number | undefined = undefined;
  #length = 0;
  readonly #queues = new Map<string, SortedList<Queue>>();

  /** Throws if the room is full. */
  hold(text: string, { actor, tick }: Id): void {
    if (this.texts.has(text)) return;
    this.#checkRoom(text);
    this.texts.add(text);
    this.#length += text.length;
    const queues = ensure(this.#queues, actor, () => new SortedList<Queue>(byTick));
    const queue = { tick, texts: [text] };
    const found = queues.atMost(queue);
    if (found?.tick === tick) found.texts.push(text);
    else queues.add(queue);
  }

  /** Takes out the deltas that waited for ticks of `actor` up to `end`, and adds them to `released`. */
  release(actor: string, end: number, released: string[]): void {
    if (!this.texts.size) return;
    for (const name of [actor, aliasOf(actor)]) {
      const queues = this.#queues.get(name);
      const start = { tick: -1, texts: [] };
      for (let queue = queues?.above(start); queue && queue.tick <= end; queue = queues!.above(start)) {
        queues!.delete(queue);
        for (const text of queue.texts) {
          this.texts.delete(text);
          this.#length -= text.length;
          released.push(text);
        }
      }
      if (!queues?.last) this.#queues.delete(name);
    }
  }

  #checkRoom(text: string): void {
    if (this.limit === undefined) return;
    const isCrowded = this.texts.size >= this.limit;
    if (!isCrowded && this.#length + text.length <= MAX_PENDING_TEXT) return;
    const bound = isCrowded
      ? `${this.limit} deltas (maxPending)`
      : `${MAX_PENDING_TEXT} characters of deltas`;
    throw new DeepError(
      'LIMIT_EXCEEDED',
      `the delta depends on others that haven't arrived, and no more than ${bound} may be pending: catch up with deltaSince(version())`,
    );
  }
}
