// The places that the operations so far have written. A later operation may join an earlier one only while its place
// is open: while its path surely means what it meant then. Without the value, a segment such as `3` may be an index or
// a name, so an insertion or removal closes every place that it would shift in an array.
import { keyAt, looksLikeIndex } from '../algebra/operations.js';
import { equal } from '../dynamic/routines.js';
import type { Operation, SegmentKey, TextEdit } from '../patch/types.js';
import { sameKey } from '../schema/element-key.js';

/** An operation of the result. It has none once it has been dropped. */
export interface Entry {
  operation: Operation | undefined;
  /** Its place in the result. */
  position: number;
  /** Set once its `value` is a copy, which later operations may be applied to. */
  ownsValue?: boolean;
  /** For a `text`, its edits and those of the operations that joined it. */
  texts?: TextEdit[][];
}

/** One place. */
export interface Node {
  segment: string;
  key?: SegmentKey;
  /** The last operation that wrote exactly here, while later ones may join it. */
  writer?: Entry;
  /** The open places inside, by segment. */
  children: Map<string, Node>;
  /** Those of their segments that look like indexes, as a heap with the highest on top. */
  indexes: number[];
  /** Those that are elements of a keyed array, by key. */
  keyed?: Map<unknown, Node>;
  /** The key by which paths have gone to the elements. */
  by?: SegmentKey['by'];
  /** The operations and places inside that nothing can join any more. */
  closed: (Entry | Node)[];
  /** Set if the insertion here closed other places, whose operations count on it. */
  hasClosed?: boolean;
}

/** A place that nothing has written. */
export function createNode(segment = '', key?: SegmentKey): Node {
  return { segment, key, children: new Map(), indexes: [], closed: [] };
}

/** The open place for one segment of a path. Any that the segment might be confused with is closed. */
export function childAt(parent: Node, segment: string, keys: SegmentKey[] | undefined, depth: number): Node {
  const key = keyAt(keys, depth);
  if (!sameKey(parent.by, key?.by)) closeAll(parent);
  parent.by = key?.by;

  const known = parent.children.get(segment);
  if (known && equal(known.key ? known.key.is : segment, key ? key.is : segment)) return known;
  close(parent, known);
  const child = createNode(segment, key);
  parent.children.set(segment, child);
  if (looksLikeIndex(segment)) pushIndex(parent.indexes, +segment);
  if (key?.by !== undefined) {
    // The key decides which element is meant, so one element can come under two indexes.
    close(parent, (parent.keyed ??= new Map()).get(key.is));
    parent.keyed.set(key.is, child);
  }
  return child;
}

/** Closes a place, if it is open. */
export function close(parent: Node, child: Node | undefined): void {
  if (!child || parent.children.get(child.segment) !== child) return;
  parent.children.delete(child.segment);
  parent.closed.push(child);
}

/** Closes every place inside another. */
export function closeAll(parent: Node): void {
  for (const child of parent.children.values()) parent.closed.push(child);
  parent.children.clear();
  parent.indexes = [];
}

/** Closes the places that an insertion or a removal at `segment` may shift, and the place itself. */
export function closeFrom(parent: Node, segment: string): void {
  if (!looksLikeIndex(segment)) return close(parent, parent.children.get(segment));
  while (parent.indexes[0] >= +segment) close(parent, parent.children.get(`${popIndex(parent.indexes)}`));
}

/** Whether no operation has gone to a higher index since the last insertion or removal at `segment`. */
export function isHighest({ indexes }: Node, segment: string): boolean {
  return !looksLikeIndex(segment) || indexes[0] === +segment;
}

/** The entries at and inside a place that still have their operations, in order. */
export function entriesUnder(node: Node): Entry[] {
  const entries: Entry[] = [];
  const items: (Entry | Node)[] = [node];
  for (const item of items) {
    if ('position' in item) entries.push(item);
    else {
      if (item.writer) entries.push(item.writer);
      for (const inner of [...item.children.values(), ...item.closed]) items.push(inner);
    }
  }
  return entries.filter(({ operation }) => operation).sort((a, b) => a.position - b.position);
}

function pushIndex(heap: number[], index: number): void {
  let slot = heap.length;
  for (; slot && heap[(slot - 1) >> 1] < index; slot = (slot - 1) >> 1) heap[slot] = heap[(slot - 1) >> 1];
  heap[slot] = index;
}

function popIndex(heap: number[]): number {
  const [top] = heap;
  const last = heap.pop()!;
  let slot = 0;
  for (let child = 1; child < heap.length; slot = child, child = 2 * slot + 1) {
    if (heap[child + 1] > heap[child]) child++;
    if (heap[child] <= last) break;
    heap[slot] = heap[child];
  }
  if (heap.length) heap[slot] = last;
  return top;
}
