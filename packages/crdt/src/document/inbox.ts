import { readDelta } from '../formats/read-delta.js';
import { writeDelta } from '../formats/write-delta.js';
import type { Change } from '../log/operation.js';
import { WaitingRoom } from '../log/waiting-room.js';
import type { Witness } from '../nodes/transaction.js';
import type { Document } from './document.js';

/** Lets deltas into a document in an order that it can apply. */
export class Inbox {
  readonly waiting = new WaitingRoom();

  /**
   * Applies a delta, and then those that waited for it; or keeps it until what it depends on has arrived. Tells whether
   * anything new was applied. Changes nothing if it throws. `waited` are deltas that waited elsewhere.
   */
  receive(
    document: Document,
    changes: readonly Change[],
    recorder?: Witness,
    waited: readonly Change[][] = [],
  ): boolean {
    const released = waited.map((delta) => textOf(delta, document));
    let isNew = this.#applyOrHold(document, changes, released, recorder);
    for (const text of released) {
      try {
        const delta = readDelta(JSON.parse(text), (name) => document.log.resolve(name));
        isNew = this.#applyOrHold(document, delta, released, recorder) || isNew;
      } catch {
        // It is refused like any bad delta, but its sender's call has returned, and this caller isn't at fault.
      }
    }
    return isNew;
  }

  #applyOrHold(
    document: Document,
    changes: readonly Change[],
    released: string[],
    recorder?: Witness,
  ): boolean {
    const missing = document.log.missingFor(changes);
    if (missing) {
      this.waiting.hold(textOf(changes, document), missing);
      return false;
    }
    const applied = document.apply(changes, recorder);
    for (const { actor, end } of applied) this.waiting.release(actor, end, released);
    return applied.length > 0;
  }
}

function textOf(changes: readonly Change[], { lineage }: Document): string {
  return JSON.stringify(writeDelta(changes, lineage));
}
