import type { Patch } from '../../../runtime/src/index.js';

/** `'local'` for `edit` and `reverse`, and `'remote'` for `applyDelta` and `merge`. */
export type Source = 'local' | 'remote';

export type Listener<T> = (patch: Patch<T>, source: Source) => void;

/** Tells each listener of each change in order, even when one of them edits or throws. */
export class Subscribers<T> {
  /** Wrapped, so that one function can subscribe twice. */
  readonly #subscriptions = new Set<{ listener: Listener<T> }>();
  readonly #calls: (() => void)[] = [];

  get isEmpty(): boolean {
    return !this.#subscriptions.size;
  }

  add(listener: Listener<T>): () => void {
    const subscription = { listener };
    this.#subscriptions.add(subscription);
    return () => void this.#subscriptions.delete(subscription);
  }

  /** Throws the first error of a listener, once all have been called. */
  notify(patch: Patch<T>, source: Source): void {
    const isNested = this.#calls.length > 0;
    for (const subscription of this.#subscriptions) {
      this.#calls.push(() => this.#subscriptions.has(subscription) && subscription.listener(patch, source));
    }
    if (isNested) return;

    const errors: unknown[] = [];
    for (const call of this.#calls) {
      try {
        call();
      } catch (error) {
        errors.push(error);
      }
    }
    this.#calls.length = 0;
    if (errors.length) throw errors[0];
  }
}
