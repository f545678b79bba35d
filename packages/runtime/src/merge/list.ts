// An array as all the patches see it. Its elements are known by id, and equal insertions at one place share a slot.
import { equal } from '../dynamic/routines.js';
import { createSlots, insertSlot, ownSlot, type Slot, type Slots } from '../patch/slots.js';
import { rankOf, resize } from '../patch/tally.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';

/** The slot of an inserted element. */
interface Insertion extends Slot {
  content?: unknown[];
}

/** The slots of one array. */
export interface List extends Slots {
  /** The slot that each element last filled, by id. */
  homes: Map<string, Slot>;
  /** The slots of insertions, in order, by the text of their content. */
  insertions: Map<string, Insertion[]>;
}

/** The list of an array that nothing has touched. */
export function createList(): List {
  return { ...createSlots(), homes: new Map(), insertions: new Map() };
}

/** Puts a slot's element into it, or takes it out. */
export function fill(list: List, slot: Slot, isFilled: boolean): void {
  resize(slot, +isFilled);
  if (isFilled) list.homes.set(slot.id, slot);
}

/** The slot that the element at `index` has to itself. */
export function slotAt(list: List, index: number): Slot {
  const slot = ownSlot(list, index);
  fill(list, slot, true);
  return slot;
}

/** The index that the element with this id has now. */
export function indexOf(list: List, id: string): number {
  return rankOf(list.homes.get(id)!);
}

/**
 * Fills a slot at `index`: one that another patch made there for the same content, or else a new one. A new slot goes
 * ahead of other patches' insertions, which, since the latest patch is read first, puts them in the patches' order.
 * In an unordered array, the same content counts wherever it was inserted.
 */
export function insert(
  list: List,
  index: number,
  id: string,
  content: unknown[],
  isUnordered?: boolean,
): Slot {
  const alike = ensure(list.insertions, segmentOf(content), () => []);
  const first = firstFrom(alike, index);
  const isVacant = (slot?: Slot): boolean => slot?.size === 0 && rankOf(slot) === index;
  let position = first;
  while (isVacant(alike[position]) && !equal(alike[position].content, content)) position++;

  let slot: Slot | undefined = isVacant(alike[position]) ? alike[position] : undefined;
  if (isUnordered) slot ??= alike.find((other) => !other.size && equal(other.content, content));
  if (!slot) {
    slot = Object.assign(insertSlot(list, index, id), { content });
    alike.splice(first, 0, slot);
  }
  fill(list, slot, true);
  return slot;
}

/** The position of the first of `slots` that has at least `index` elements before it. */
function firstFrom(slots: Slot[], index: number): number {
  let low = 0;
  for (let high = slots.length; low < high;) {
    const middle = (low + high) >> 1;
    if (rankOf(slots[middle]) < index) low = middle + 1;
    else high = middle;
  }
  return low;
}
