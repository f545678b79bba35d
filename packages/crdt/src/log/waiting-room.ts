import { ensure } from '../../../runtime/src/for-crdt.js';
import type { Change, Id } from './operation.js';

/** Deltas that arrived before something that they depend on. */
export class WaitingRoom {
  /** Each delta under its text, so that one that arrives twice waits once. */
  readonly deltas = new Map<string, readonly Change[]>();
  /** The texts of the deltas that wait for each tick of each actor. */
  readonly #waitingFor = new Map<string, Map<number, string[]>>();

  hold(changes: readonly Change[], missing: Id): void {
    const text = JSON.stringify(changes);
    if (this.deltas.has(text)) return;
    this.deltas.set(text, changes);
    const byTick = ensure(this.#waitingFor, missing.actor, () => new Map<number, string[]>());
    ensure(byTick, missing.tick, () => []).push(text);
  }

  /** Takes out the deltas that waited for `change`, and adds them to `released`. They may lack something else. */
  release({ actor, tick, end }: Change, released: (readonly Change[])[]): void {
    const byTick = this.#waitingFor.get(actor);
    if (!byTick) return;
    for (let reached = tick + 1; reached <= end; reached++) {
      for (const text of byTick.get(reached) ?? []) {
        released.push(this.deltas.get(text)!);
        this.deltas.delete(text);
      }
      byTick.delete(reached);
    }
    if (!byTick.size) this.#waitingFor.delete(actor);
  }
}
