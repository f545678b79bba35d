// An array as a list of slots: its first elements, the gaps that removals leave, and every insertion. Filling and
// emptying slots replays any choice of operations in any order, and tells each element's index at that moment.
import { attach, branchOf, leafAt, rankOf, resize, type Tally } from './tally.js';

/** A place in an array. First elements that nothing has touched share one. */
export interface Slot extends Tally {
  /** Names the element: its first index, or a name given when it was inserted. */
  id: string;
}

/** The slots of one array. */
export interface Slots {
  root: Tally;
  /** An empty slot ahead of all others. */
  start: Slot;
}

/** The array's length may be unknown, so it is taken to be past every index. */
const LENGTH = 1e11;

/** The slots of an array that nothing has touched. */
export function createSlots(): Slots {
  const slots: Slot[] = [0, LENGTH].map((size) => ({ id: '0', size }));
  return { root: branchOf([...slots]), start: slots[0] };
}

/** How many elements an array has gained. */
export function growthOf({ root }: Slots): number {
  return root.size - LENGTH;
}

/** The slot that the element at `index` has to itself. */
export function ownSlot({ root }: Slots, index: number): Slot {
  let slot = leafAt(root, index) as Slot;
  const offset = index - rankOf(slot);
  if (offset) slot = split(slot, offset);
  if (slot.size > 1) split(slot, 1);
  return slot;
}

/** Leaves a slot its first `count` elements, and gives the slot of the rest. */
function split(slot: Slot, count: number): Slot {
  const rest = { id: `${+slot.id + count}`, size: slot.size - count };
  slot.size = count;
  attach(slot, rest);
  return rest;
}

/** A new, filled slot at `index`, ahead of the empty ones there. */
export function insertSlot(slots: Slots, index: number, id: string): Slot {
  const slot = { id, size: 0 };
  attach(index ? ownSlot(slots, index - 1) : slots.start, slot);
  resize(slot, 1);
  return slot;
}
