import type { Fields, Operation } from '../../patch/types.js';
import { routeOf } from '../route.js';

/** How an operation changed its object. */
export type Effect = 'set' | 'created' | 'inserted' | 'removed' | 'moved';

/** What a route has written. For a move, `old` is the index that the element had. */
export class Write {
  declare readonly effect: Effect;
  declare readonly object: object;
  declare readonly slot: string | number;
  declare readonly old: unknown;
  declare readonly value: unknown;

  constructor(effect: Effect, object: object, slot: string | number, old: unknown, value: unknown) {
    this.effect = effect;
    this.object = object;
    this.slot = slot;
    this.old = old;
    this.value = value;
  }
}

/**
 * For each operation that a route has performed in place, its `Write`. Where one primitive replaced another, which
 * is most of the time, it holds only the old one, and the path leads back to it.
 */
export type Journal = unknown[];

/** Takes a write back. */
export function revert({ effect, object, slot, old }: Write): void {
  const array = object as unknown[];
  if (effect === 'set') (object as Fields)[slot] = old;
  else if (effect === 'created') delete (object as Fields)[slot];
  else if (effect === 'removed') array.splice(slot as number, 0, old);
  else {
    const [element] = array.splice(slot as number, 1);
    if (effect === 'moved') array.splice(old as number, 0, element);
  }
}

/** Takes back the operation of which a journal has `entry`. */
export function undo(root: unknown, { path }: Operation, entry: unknown): void {
  if (entry instanceof Write) return revert(entry);
  // A test has written nothing.
  if (entry === undefined) return;
  let step = routeOf(path)!;
  for (; step.next; step = step.next) root = (root as Fields)[step.name];
  (root as Fields)[step.name] = entry;
}

/** Deletes the properties that were emptied. Until now they held their positions, in case the patch was undone. */
export function deleteEmptied(journal: Journal): void {
  for (let index = 0; index < journal.length; index++) {
    const entry = journal[index];
    if (!(entry instanceof Write) || entry.effect !== 'set' || entry.value !== undefined) continue;
    if ((entry.object as Fields)[entry.slot] === undefined) delete (entry.object as Fields)[entry.slot];
  }
}
