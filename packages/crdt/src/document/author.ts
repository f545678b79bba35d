import { newRun } from '../log/run-keys.js';
import type { Clock } from '../time/clock.js';

/** Who makes a document's own changes. It outlasts the document when compaction replaces that. */
export class Author {
  /** The keys of the runs that it can vouch for, by actor. */
  readonly keys = new Map<string, string>();
  /** The actor of this run, once it has been asked for. */
  run: string | undefined = undefined;

  constructor(readonly clock: Clock) {}

  /**
   * Signs the changes made here. It is new for each run, so that a replica that restarts from an old snapshot, or shares
   * its node id with another, never gives one id to two changes.
   */
  get actor(): string {
    if (!this.run) {
      const { actor, key } = newRun(this.clock.node);
      this.keys.set((this.run = actor), key);
    }
    return this.run;
  }
}
