import { longestRise, ensure, escapeSegment } from '../../../runtime/src/for-crdt.js';
import { canonical } from '../content/canonical.js';
import { duplicateKey, keyNameOf } from '../values/to-content.js';
import { copyOf } from '../values/from-nodes.js';
import { readonlyAt } from '../errors/errors.js';
import { childOf } from '../values/forms.js';
import type { Node } from '../nodes/node.js';
import type { ListNode } from '../nodes/list-node.js';
import type { Entry } from '../nodes/parent-node.js';
import { pathBelow } from '../nodes/path.js';
import { Convergent } from '../types/convergent.js';
import { contentFor } from './content-for.js';
import { ABSENT, draftOf } from './draft.js';
import type { Plan } from './plan.js';

/** Elements that weren't touched, by their indexes in the node. Spans never change order. */
interface Span {
  readonly from: number;
  readonly to: number;
}

/** An element that may have changed. */
interface Slot {
  readonly value: unknown;
  /** The index in the node of the element that it is, or was written over. */
  origin: number | undefined;
  /** The name of its key, in a keyed list. */
  name?: string;
}

export type Part = Span | Slot;

/** Plans the removals, moves, insertions and writes that turn `list` into `parts`. */
export function planList(list: ListNode, parts: readonly Part[], plan: Plan): void {
  const loose = looseElements(list, parts);
  const entries =
    list.by === undefined ? matchByIdentity(list, parts, loose) : matchByKey(list, parts, loose);
  for (const entry of loose.keys()) plan.assign(list, entry.name, ABSENT);

  const staying = slotsInPlace(parts);
  /** Gives the element before the next part. A new element has no entry until the plan is performed. */
  let previous: () => Entry | undefined = () => undefined;
  forEachPart(parts, (part, index, at) => {
    const before = previous;
    if (isSpan(part)) {
      const next = parts[at + 1];
      const last = next && !isSpan(next) && !staying.has(next) ? list.at(part.to - 1) : undefined;
      previous = () => last;
      return;
    }
    const entry = entries.get(part);
    if (entry) {
      if (!staying.has(part)) plan.add((transaction) => list.place(entry.name, before(), transaction));
      plan.assign(list, entry.name, part.value, index);
      previous = () => entry;
      return;
    }
    const content = contentFor(list, '', part.value, index);
    let { name } = part;
    plan.add((transaction) => {
      name ??= `${transaction.tick}@${transaction.actor}`;
      list.place(name, before(), transaction);
      list.set(name, content, transaction);
    });
    previous = () => list.entries.get(name!);
  });
}

/** Plans for an array that was assigned over `list`, keeping each element that it still has. */
export function planAssignedList(list: ListNode, values: readonly unknown[], plan: Plan): void {
  const slots = Array.from(values, (value): Slot => ({ value, origin: undefined }));
  if (list.by === undefined) guessOrigins(list, slots, plan);
  planList(list, slots, plan);
}

/** Pairs each slot with the element that it is a draft of, or else with an equal one. */
function guessOrigins(list: ListNode, slots: Slot[], plan: Plan): void {
  const drafted = new Set(slots.map(({ value }) => homeOf(value)));
  const textOf = (value: unknown, index: number): string => canonical(contentFor(list, '', value, index));
  const entries = list.sequence.tree.items();
  const isDraft = slots.map(({ value }) => homeOf(value)?.owner === list);
  const texts = slots.map(({ value }, index) => (isDraft[index] ? undefined : textOf(value, index)));
  const assigned = new Set(texts);
  const old = entries.map((entry, index) => {
    if (drafted.has(entry)) return undefined;
    const text = textOf(copyOf(entry.child!), index);
    // An older version rebuilds an element from the fields that it knows, and it is still that element.
    const known = assigned.has(text) ? undefined : plan.knownPartOf(entry.child!);
    return known === undefined ? text : textOf(known, index);
  });

  // What is alike at both ends is paired first, so that one change among equal values stays one change.
  let [start, oldEnd, end] = [0, old.length, texts.length];
  const pair = (index: number, origin: number): void =>
    void (slots[index].origin = isDraft[index] ? undefined : origin);
  for (; start < oldEnd && start < end && old[start] === texts[start]; start++) pair(start, start);
  while (start < oldEnd && start < end && old[oldEnd - 1] === texts[end - 1]) pair(--end, --oldEnd);

  const unpaired = new Map<string | undefined, number[]>();
  for (let origin = oldEnd - 1; origin >= start; origin--)
    ensure(unpaired, old[origin], () => []).push(origin);
  for (let index = start; index < end; index++) {
    if (!isDraft[index]) slots[index].origin = unpaired.get(texts[index])?.pop();
  }

  // Where nothing has shifted, the other slots were written over the elements at their indexes.
  const isInPlace = ({ origin, value }: Slot, index: number): boolean =>
    isDraft[index] ? homeOf(value) === entries[index] : (origin ?? index) === index;
  if (old.length === slots.length && slots.every(isInPlace))
    slots.forEach((slot, index) => (slot.origin = index));
}

/** The elements that no span covers, with their indexes. */
function looseElements(list: ListNode, parts: readonly Part[]): Map<Entry, number> {
  const loose = new Map<Entry, number>();
  let index = 0;
  for (const part of [...parts, { from: list.length, to: 0 }]) {
    if (!isSpan(part)) continue;
    for (; index < part.from; index++) loose.set(list.at(index), index);
    index = part.to;
  }
  return loose;
}

/** Gives the element of each slot that has one, takes those out of `loose`, and sets each slot's origin to match. */
function matchByKey(list: ListNode, parts: readonly Part[], loose: Map<Entry, number>): Map<Slot, Entry> {
  const entries = new Map<Slot, Entry>();
  const names = new Set<string>();
  forEachPart(parts, (slot, index) => {
    if (isSpan(slot)) return;
    const name = keyNameOf(slot.value, list.by!, () => pathBelow(list, index));
    const entry = list.entries.get(name);
    if (names.has(name) || (entry?.position && !loose.has(entry))) {
      throw duplicateKey(pathBelow(list, index), list.by!, name);
    }
    const home = homeOf(slot.value);
    if (
      home?.owner === list &&
      home.name !== name &&
      childOf((home.child as Node).form, list.by!)?.readonly
    ) {
      throw readonlyAt(`${pathBelow(list, index)}/${escapeSegment(list.by!)}`);
    }
    names.add(name);
    slot.name = name;
    claim(slot, entry, loose, entries);
  });
  return entries;
}

/** Like `matchByKey`. A draft is the element that it came from, and any other value the one that it was written over. */
function matchByIdentity(
  list: ListNode,
  parts: readonly Part[],
  loose: Map<Entry, number>,
): Map<Slot, Entry> {
  const entries = new Map<Slot, Entry>();
  const slots = parts.filter((part): part is Slot => !isSpan(part));
  const atOrigin = new Map([...loose].map(([entry, index]) => [index, entry]));
  const origins = slots.map(({ origin }) => atOrigin.get(origin!));
  // An element that is now in two places is the one that didn't move, and the other is a copy.
  slots.forEach((slot, at) => homeOf(slot.value) === origins[at] && claim(slot, origins[at], loose, entries));
  slots.forEach((slot) => entries.has(slot) || claim(slot, homeOf(slot.value), loose, entries));
  slots.forEach((slot, at) => entries.has(slot) || claim(slot, origins[at], loose, entries));
  return entries;
}

function claim(
  slot: Slot,
  entry: Entry | undefined,
  loose: Map<Entry, number>,
  entries: Map<Slot, Entry>,
): void {
  slot.origin = loose.get(entry!);
  if (loose.delete(entry!)) entries.set(slot, entry!);
}

/** As many slots as can keep their elements' positions. */
function slotsInPlace(parts: readonly Part[]): Set<Slot> {
  const candidates: Slot[] = [];
  let floor = 0;
  let sinceSpan: Slot[] = [];
  for (const part of [...parts, { from: Infinity, to: 0 }]) {
    if (!isSpan(part)) sinceSpan.push(part);
    else {
      for (const slot of sinceSpan)
        if (slot.origin! >= floor && slot.origin! < part.from) candidates.push(slot);
      sinceSpan = [];
      floor = part.to;
    }
  }
  const rising = longestRise(Int32Array.from(candidates, (slot) => slot.origin!));
  return new Set(candidates.filter((_, index) => rising[index]));
}

/** Visits each part with the index that it starts at, and its place among the parts. */
function forEachPart(parts: readonly Part[], visit: (part: Part, index: number, at: number) => void): void {
  let index = 0;
  parts.forEach((part, at) => {
    visit(part, index, at);
    index += isSpan(part) ? part.to - part.from : 1;
  });
}

/** The entry that `value` is a draft of. */
function homeOf(value: unknown): Entry | undefined {
  return (value instanceof Convergent ? value.node : draftOf(value)?.node)?.home;
}

function isSpan(part: Part): part is Span {
  return 'from' in part;
}
