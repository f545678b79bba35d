// Takes one operation after another into a composition, joining each to earlier ones where that changes nothing.
import { adds, appends, hasSource, keyAt, looksLikeIndex } from '../algebra/operations.js';
import { equal } from '../dynamic/routines.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import { isObject } from '../values/fields.js';
import {
  childAt,
  close,
  closeAll,
  closeFrom,
  createNode,
  entriesUnder,
  type Entry,
  isHighest,
  type Node,
} from './tree.js';
import { foldInto, rewind } from './values.js';

/** The operations so far. */
export interface Composition {
  entries: Entry[];
  /** Holds the root under the segment `''`, with which every split pointer starts. */
  top: Node;
  strict: boolean;
}

/** Takes in the next operation. */
export function join(composition: Composition, operation: Operation): void {
  const { op, path, from } = operation;
  if (op === 'log' && !operation.if && !operation.unless) return void push(composition, operation);
  // What reads the value must find it as the operations before it left it, and none after it.
  if (op === 'test' || op === 'log' || operation.if || operation.unless) {
    composition.top = createNode();
    return void push(composition, operation);
  }
  const segments = path.split('/');
  if (hasSource(operation)) return joinTransfer(composition, operation, from!.split('/'), segments);

  const parent = descend(composition, operation, segments, segments.length - 1);
  if (!parent) return;
  if (operation.unordered || appends(operation) || from !== undefined) {
    const entry = push(composition, operation);
    if (operation.unordered) closeAll(parent);
    else closeFrom(parent, segments.at(-1)!);
    parent.closed.push(entry);
    // What undoes a copy is reversed by reading its source, which must then be as it was.
    if (from !== undefined) composition.top = createNode();
  } else joinWrite(composition, operation, parent, segments);
}

function push({ entries }: Composition, operation: Operation): Entry {
  const entry: Entry = { operation, position: entries.length, texts: operation.edits && [operation.edits] };
  entries.push(entry);
  return entry;
}

/** The place after `count` segments, or nothing if a value that is written on the way has taken the operation in. */
function descend(
  composition: Composition,
  operation: Operation,
  segments: string[],
  count: number,
): Node | undefined {
  let node = composition.top;
  for (let level = 0; level < count; level++) {
    node = childAt(node, segments[level], operation.keys, level - 1);
    const { writer } = node;
    const canFold = holdsValue(writer) && (hasSource(operation) || operation.from === undefined);
    if (canFold && foldInto(writer!, operation, level, composition.strict)) return undefined;
    retire(node);
  }
  return node;
}

function holdsValue(writer: Entry | undefined): boolean {
  return writer?.operation?.op === 'add' || writer?.operation?.op === 'replace';
}

/** Keeps later operations from joining the writer of a place. */
function retire(node: Node): void {
  if (node.writer) node.closed.push(node.writer);
  node.writer = undefined;
}

function joinWrite(composition: Composition, operation: Operation, parent: Node, segments: string[]): void {
  const { op, keys } = operation;
  const segment = segments.at(-1)!;
  const depth = segments.length - 1;
  const mayShift = looksLikeIndex(segment) && (op === 'add' || op === 'remove');
  const hasClosed = parent.indexes[0] >= +segment;
  const node = childAt(parent, segment, keys, depth - 1);
  const { writer } = node;

  if (op === 'text' && writer?.texts) return void writer.texts.push(operation.edits!);
  if (op === 'text' && holdsValue(writer) && foldInto(writer!, operation, depth, composition.strict)) return;
  if (writer && joinPair(composition, writer, operation, mayShift, isHighest(parent, segment))) {
    if (op !== 'remove') return;
    // What was inserted is gone again. Its index stays on the heap if it stands for closed places.
    return node.hasClosed ? close(parent, node) : closeFrom(parent, segment);
  }
  if (op !== 'text' && !(mayShift && op === 'add')) operation = absorb(composition, node, operation, depth);

  if (mayShift) closeFrom(parent, segment);
  else close(parent, node);
  Object.assign(childAt(parent, segment, keys, depth - 1), {
    writer: push(composition, operation),
    hasClosed,
  });
}

/** Makes one operation, or none, of two at one place. It tells whether it could. */
function joinPair(
  { strict }: Composition,
  writer: Entry,
  later: Operation,
  mayShift: boolean,
  isHighest: boolean,
): boolean {
  const earlier = writer.operation;
  if (!earlier || earlier.op === 'text' || later.op === 'text') return false;
  const hasOld = 'old' in later;
  let joined: Operation | undefined;

  if (earlier.op === 'remove') {
    // A row that takes the place of another gets neither its readonly nor its ignored fields, as it would by `replace`.
    const isOtherRow = mayShift && isObject(later.value) && !equal(earlier.old, later.value);
    if (later.op !== 'add' || hasOld || !isHighest || isOtherRow || !isSameElement(earlier, later))
      return false;
    joined = { ...earlier, op: 'replace', value: later.value };
  } else if (strict && (hasOld ? !equal(later.old, earlier.value) : later.op === 'add')) return false;
  else if (later.op === 'remove') {
    // Only in a patch that records `old` does an `add` without it say that nothing was there.
    if (earlier.op !== 'add' || 'old' in earlier || !hasOld || !isHighest) return false;
  } else if (mayShift || (earlier.op === 'add' && !isSameElement(earlier, later))) return false;
  else joined = { ...earlier, value: later.value };

  const changesNothing = joined?.op === 'replace' && 'old' in joined && equal(joined.old, joined.value);
  writer.operation = changesNothing ? undefined : joined;
  writer.ownsValue = false;
  return true;
}

function isSameElement(earlier: Operation, later: Operation): boolean {
  return equal(lastKey(earlier.path, earlier.keys)?.by, lastKey(later.path, later.keys)?.by);
}

function lastKey(path: string, keys: SegmentKey[] | undefined): SegmentKey | undefined {
  return keyAt(keys, path.split('/').length - 2);
}

/** Drops the operations that a write makes pointless, and gives it the `old` from before them. */
function absorb({ strict }: Composition, node: Node, operation: Operation, depth: number): Operation {
  const last = node.writer?.operation;
  // Dropping an insertion or a removal at the place itself would leave another element there.
  if (last?.op === 'add' || last?.op === 'remove') return operation;
  const entries = entriesUnder(node);
  const isOutright = ({ operation: inner }: Entry): boolean =>
    inner!.path !== operation.path || !changesPresence(inner!);
  if (!entries.length || !entries.every(isOutright)) return operation;

  const before = 'old' in operation ? rewind(operation.old, entries, depth, strict) : undefined;
  if (!before && ('old' in operation || strict)) return operation;
  for (const entry of entries) entry.operation = undefined;
  node.children.clear();
  node.closed = [];
  return before ? { ...operation, old: before.value } : operation;
}

function changesPresence(operation: Operation): boolean {
  return adds(operation) || operation.op === 'remove';
}

function joinTransfer(
  composition: Composition,
  operation: Operation,
  source: string[],
  target: string[],
): void {
  let shared = 0;
  while (shared < Math.min(source.length, target.length) - 1 && isSameStep(operation, source, target, shared))
    shared++;
  const holder = descend(composition, operation, target, shared);
  if (!holder) return;
  // Where one path is read after the other has shifted it, or ends above the other, nothing inside is sure any more.
  closeAll(holder);
  if (!continuesMove(composition.entries.at(-1), operation)) holder.closed.push(push(composition, operation));
}

function isSameStep(
  { keys, fromKeys }: Operation,
  source: string[],
  target: string[],
  level: number,
): boolean {
  return source[level] === target[level] && equal(keyAt(fromKeys, level - 1), keyAt(keys, level - 1));
}

/** Makes one move of two in a row that take one element along a keyed array. It tells whether it could. */
function continuesMove(entry: Entry | undefined, later: Operation): boolean {
  const earlier = entry?.operation;
  const arrayOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
  const isAlongArray = ({ op, from, path, keys, fromKeys }: Operation): boolean =>
    op === 'move' &&
    arrayOf(from!) === arrayOf(path) &&
    lastKey(path, keys)?.by !== undefined &&
    equal(keys, fromKeys);
  if (!earlier || earlier.path !== later.from || !equal(earlier.keys, later.keys)) return false;
  if (!isAlongArray(earlier) || !isAlongArray(later)) return false;
  entry.operation = earlier.from === later.path ? undefined : { ...earlier, path: later.path };
  return true;
}
