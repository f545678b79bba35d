import { diff, equal } from '../dynamic/routines.js';
import type { Fields, Operation } from '../patch/types.js';
import { isObject, isPlain, own } from '../values/fields.js';
import { tagOf } from '../values/tag.js';
import { itemsOf, type Trace, Tracer, untouched } from './trace.js';

/** A member of a container as it is now, with its past. */
export interface Member {
  slot: string | number;
  value: unknown;
  trace: Trace;
}

/** How a part has changed: not at all, as a whole, or in its members, which are listed whether changed or not. */
export type Change = 'same' | 'whole' | Member[];

/** What `ops` make of `base`. */
export function traceOf(base: unknown, ops: Operation[]): Trace {
  const tracer = new Tracer(base);
  for (const operation of ops) tracer.follow(operation);
  const { root } = tracer;
  // Whatever has become the root is shown against the old root.
  return root.home || !('before' in root) ? { before: base, value: undefined, isWritten: true } : root;
}

/**
 * How the part of a trace became `after`. Where the operations wrote it whole, or couldn't be followed, a diff finds what
 * it still has in common with its past.
 */
export function changeOf(trace: Trace, after: unknown): Change {
  if (!('before' in trace)) return 'whole';
  const { before } = trace;
  if (before === after) return 'same';
  const members = membersOf(trace, after);
  if (members) return members;
  if (equal(before, after)) return 'same';
  if (!isContainer(before) || tagOf(before) !== tagOf(after)) return 'whole';
  const tracer = new Tracer(before, trace);
  for (const operation of diff(before, after).ops) tracer.follow(operation);
  return membersOf(trace, after) ?? 'whole';
}

function isContainer(value: unknown): boolean {
  return Array.isArray(value) || (isObject(value) && isPlain(value));
}

function membersOf(trace: Trace, after: unknown): Member[] | undefined {
  if (trace.isWritten) return undefined;
  if (trace.items && Array.isArray(after)) {
    const items = itemsOf(trace);
    if (items.length !== after.length) return undefined;
    return items.map((item, slot) => ({
      slot,
      value: after[slot],
      trace: typeof item === 'number' ? untouched(trace, item) : item,
    }));
  }
  if (!trace.members || Array.isArray(after) || !isContainer(after) || !isContainer(trace.before))
    return undefined;
  return Object.entries(after as Fields)
    .filter(([, value]) => value !== undefined)
    .map(([slot, value]) => ({ slot, value, trace: propertyTrace(trace, slot) }));
}

/** A property that went and came again is still that property. */
function propertyTrace(parent: Trace, name: string): Trace {
  const trace = parent.members!.get(name);
  if (trace?.home) return trace;
  return own(parent.before as object, name) === undefined ? { value: undefined } : untouched(parent, name);
}

/** The members of a container that hasn't changed. */
export function sameMembers(trace: Trace, value: object): Member[] {
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries.map(([slot, inner]) => ({
    slot,
    value: inner,
    trace: { home: trace, slot, before: inner, value: inner },
  }));
}
