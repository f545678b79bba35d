import type { Version } from '../../../crdt/src/index.js';
import { covers } from '../protocol/versions.js';

interface Waiter {
  readonly version: Version;
  resolve(): void;
  reject(error: unknown): void;
}

/** The calls of `saved()` that haven't settled. A replica only grows, so they settle in order. */
export class Waiters {
  readonly #queue = new Set<Waiter>();

  get isEmpty(): boolean {
    return this.#queue.size === 0;
  }

  /** Resolves once `release` is given a version that covers `version`. */
  until(version: Version): Promise<void> {
    return new Promise((resolve, reject) => this.#queue.add({ version, resolve, reject }));
  }

  release(stored: Version): void {
    for (const waiter of this.#queue) {
      if (!covers(stored, waiter.version)) return;
      this.#queue.delete(waiter);
      waiter.resolve();
    }
  }

  reject(error: unknown): void {
    for (const waiter of this.#queue) waiter.reject(error);
    this.#queue.clear();
  }
}
