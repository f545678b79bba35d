// An array as all the patches see it: the base's elements, the gaps that removals leave, and every insertion.
// Filling and emptying slots replays any choice of operations, and tells each element's index at that moment.
import { equal } from '../dynamic/routines.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';
import { attach, branchOf, leafAt, rankOf, resize, type Tally } from './tally.js';

/** A place in an array. Elements of the base that nothing has touched share one. */
export interface Slot extends Tally {
  /** Names the element: its index in the base, or a name given when it was inserted. */
  id: string;
  /** What was inserted. Unset for an element of the base. */
  content?: unknown[];
}

/** The slots of one array. */
export interface List {
  root: Tally;
  /** An empty slot ahead of all others. */
  start: Slot;
  /** The slot that each element last filled, by id. */
  homes: Map<string, Slot>;
  /** The slots of insertions, in order, by the text of their content. */
  insertions: Map<string, Slot[]>;
}

/** The length of the base's array may be unknown, so a list takes it to be past every index. */
const LENGTH = 1e11;

/** The list of an array that nothing has touched. */
export function createList(): List {
  const slots: Slot[] = [0, LENGTH].map((size) => ({ id: '0', size }));
  return { root: branchOf([...slots]), start: slots[0], homes: new Map(), insertions: new Map() };
}

/** How many elements a list has gained. */
export function growthOf(list: List): number {
  return list.root.size - LENGTH;
}

/** Puts a slot's element into it, or takes it out. */
export function fill(list: List, slot: Slot, isFilled: boolean): void {
  resize(slot, +isFilled);
  if (isFilled) list.homes.set(slot.id, slot);
}

/** The slot that the element at `index` has to itself. */
export function slotAt(list: List, index: number): Slot {
  let slot = leafAt(list.root, index) as Slot;
  const offset = index - rankOf(slot);
  if (offset) slot = split(slot, offset);
  if (slot.size > 1) split(slot, 1);
  fill(list, slot, true);
  return slot;
}

/** Leaves a slot its first `count` elements, and gives the slot of the rest. */
function split(slot: Slot, count: number): Slot {
  const rest = { id: `${+slot.id + count}`, size: slot.size - count };
  slot.size = count;
  attach(slot, rest);
  return rest;
}

/** The index that the element with this id has now. */
export function indexOf(list: List, id: string): number {
  return rankOf(list.homes.get(id)!);
}

/**
 * Fills a slot at `index`: one that another patch made there for the same content, or else a new one. A new slot goes
 * ahead of other patches' insertions, which, since the latest patch is read first, puts them in the patches' order.
 */
export function insert(list: List, index: number, id: string, content: unknown[]): Slot {
  const alike = ensure(list.insertions, segmentOf(content), () => []);
  const first = firstFrom(alike, index);
  const isVacant = (slot?: Slot): boolean => slot?.size === 0 && rankOf(slot) === index;
  let position = first;
  while (isVacant(alike[position]) && !equal(alike[position].content, content)) position++;

  let slot = alike[position];
  if (!isVacant(slot)) {
    slot = { id, content, size: 0 };
    attach(index ? slotAt(list, index - 1) : list.start, slot);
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
