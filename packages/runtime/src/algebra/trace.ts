// A patch says more than the values before and after it: which of two equal elements went, and what moved where.
import { ChunkedList } from '../apply/containers/chunked-list.js';
import { parsePointer } from '../patch/pointer.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import { keyOf } from '../schema/element-key.js';
import { editText } from '../text/edit-text.js';
import { own } from '../values/fields.js';
import { tagOf } from '../values/tag.js';
import { adds, hasSource, keyAt, looksLikeIndex, writes } from './operations.js';

/** What some operations have made of one part of a value. */
export interface Trace {
  /** The container in which it stood at first, and its place there. The root and what was added have none. */
  home?: Trace;
  slot?: string | number;
  /** What it was at first. */
  before?: unknown;
  /** What it is, but for the changes in `members` or `items`. It is `undefined` where that can't be told. */
  value: unknown;
  /** Set once `value` has been written, so that its parts have no past. */
  isWritten?: boolean;
  isMoved?: boolean;
  /** The last edits that were made to its text. */
  edits?: Operation['edits'];
  /** An object's properties that a path has reached, with `undefined` for one that has gone. */
  members?: Map<string, Trace | undefined>;
  /** An array's elements. One that no path has reached is its index in `value`. */
  items?: ChunkedList;
}

/** The place of one member of a container. */
interface Spot {
  parent: Trace;
  slot: string | number;
}

/**
 * Follows operations over a value without copying or changing it. It checks nothing, and evaluates no condition: a part
 * that it can't follow, such as a Map or the target of a conditional operation, is left with an unknown value.
 */
export class Tracer {
  private readonly holder: Trace = { value: {}, members: new Map() };

  /** `root` is a trace to start again, where `base` is a part of something larger. */
  constructor(base: unknown, root: Trace = { value: base }) {
    const fresh = { before: base, value: base, isWritten: false, members: undefined, items: undefined };
    this.holder.members!.set('', Object.assign(root, fresh));
  }

  get root(): Trace {
    return this.holder.members!.get('') ?? { value: undefined, isWritten: true };
  }

  /** The part at `path`, if there is one and it can be told. `visit` sees each part on the way. */
  find(path: string, keys?: SegmentKey[], visit?: (trace: Trace) => void): Trace | undefined {
    const spot = this.locate(path, keys, false, visit);
    return spot && traceAt(spot);
  }

  follow(operation: Operation): void {
    if (!writes(operation)) return;
    const { op, path, keys, edits } = operation;
    const isSure = !operation.if && !operation.unless && !operation.unordered;
    const carried = hasSource(operation) ? this.take(operation, isSure) : undefined;
    const spot = this.locate(path, keys, adds(operation));
    if (!spot) return;
    if (op === 'replace' || op === 'text') {
      const trace = traceAt(spot);
      if (!trace) return forget(spot.parent);
      const { value } = trace;
      const edited = op === 'text' && typeof value === 'string' ? editText(value, edits!) : undefined;
      trace.edits = edits;
      write(trace, isSure ? (op === 'text' ? edited : operation.value) : undefined);
    } else if (!isSure) this.doubt(spot);
    else if (op === 'remove') remove(spot);
    else insert(spot, carried ?? { value: operation.value, isWritten: true });
  }

  /** What a `move` or a `copy` brings. */
  private take({ op, from, fromKeys }: Operation, isSure: boolean): Trace {
    const spot = this.locate(from!, fromKeys, false);
    const source = spot && traceAt(spot);
    if (!source) return { value: undefined, isWritten: true };
    if (op === 'copy')
      return { value: source.members || source.items ? undefined : source.value, isWritten: true };
    if (!isSure) this.doubt(spot);
    else remove(spot);
    return Object.assign(source, { isMoved: isSure });
  }

  /** Notes that a member may or may not have come or gone. In an array, that puts every index in doubt. */
  private doubt(spot: Spot): void {
    if (spot.parent.items) forget(spot.parent);
    else insert(spot, { value: undefined, isWritten: true });
  }

  private locate(
    path: string,
    keys: SegmentKey[] | undefined,
    inserts: boolean,
    visit?: (trace: Trace) => void,
  ): Spot | undefined {
    const names = parsePointer(path);
    let spot: Spot | undefined = { parent: this.holder, slot: '' };
    for (let depth = 0; spot && depth < names.length; depth++) {
      const parent: Trace | undefined = traceAt(spot);
      if (!parent) return undefined;
      visit?.(parent);
      spot = enter(parent, names[depth], keyAt(keys, depth), inserts && depth === names.length - 1);
      if (!spot) forget(parent);
    }
    return spot;
  }
}

function enter(parent: Trace, name: string, key: SegmentKey | undefined, inserts: boolean): Spot | undefined {
  const { value } = parent;
  if (!Array.isArray(value)) {
    if (tagOf(value) !== 'Object') return undefined;
    parent.members ??= new Map();
    return { parent, slot: name };
  }
  // A list needs one chunk to insert into.
  const items = (parent.items ??= new ChunkedList([...value.keys(), -1]));
  const length = items.length - 1;
  const spot = { parent, slot: name === '-' ? length : looksLikeIndex(name) ? +name : Infinity };
  if (spot.slot >= length) return inserts && spot.slot === length ? spot : undefined;
  return inserts || key?.by === undefined || keyOf(traceAt(spot)!.value, key.by) === key.is
    ? spot
    : undefined;
}

/** The trace of a member of `home.value`, as it is before any operation reaches it. */
export function untouched(home: Trace, slot: string | number): Trace {
  const value = own(home.value as object, slot);
  return home.isWritten ? { value, isWritten: true } : { home, slot, before: value, value };
}

/** The elements of an array that a path has entered, in their present order. */
export function itemsOf({ items }: Trace): (Trace | number)[] {
  return Array.from({ length: items!.length - 1 }, (_, index) => items!.at(index) as Trace | number);
}

function traceAt({ parent, slot }: Spot): Trace | undefined {
  const { members, items } = parent;
  if (members) {
    if (!members.has(slot as string) && own(parent.value as object, slot) !== undefined)
      members.set(slot as string, untouched(parent, slot));
    return members.get(slot as string);
  }
  const item = items!.at(slot as number) as Trace | number;
  if (typeof item === 'object') return item;
  const trace = untouched(parent, item);
  items!.splice(slot as number, 1, trace);
  return trace;
}

function write(trace: Trace, value: unknown): void {
  Object.assign(trace, { value, isWritten: true, members: undefined, items: undefined });
}

function forget(trace: Trace): void {
  write(trace, undefined);
}

function insert(spot: Spot, trace: Trace): void {
  const { parent, slot } = spot;
  if (parent.items) return parent.items.splice(slot as number, 0, trace);
  const overwritten = trace.home ? undefined : traceAt(spot);
  if (overwritten) write(overwritten, trace.value);
  else parent.members!.set(slot as string, trace);
}

function remove({ parent, slot }: Spot): void {
  if (parent.items) parent.items.splice(slot as number, 1);
  else parent.members!.set(slot as string, undefined);
}
