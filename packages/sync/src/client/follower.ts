import type { Replica } from '../../../crdt/src/index.js';
import { applyBytes } from '../protocol/deltas.js';
import { report } from './listeners.js';

/** Brings deltas from one source to a replica, and tells of every change that came from anywhere else. */
export class Follower {
  readonly stop: () => void;
  #isApplying = false;

  constructor(
    private readonly replica: Replica<unknown>,
    onChange: () => void,
  ) {
    this.stop = replica.watch(() => {
      // Only the first change is the delta's: a subscriber may answer it with an edit.
      if (this.#isApplying) this.#isApplying = false;
      else onChange();
    });
  }

  /** Throws if the delta is refused, but not if it was applied and a subscriber threw. */
  apply(delta: Uint8Array, each: (actor: string, end: number) => void): void {
    this.#isApplying = true;
    try {
      applyBytes(this.replica, delta, each);
    } catch (error) {
      if (this.#isApplying) throw error;
      report(error);
    } finally {
      this.#isApplying = false;
    }
  }
}
