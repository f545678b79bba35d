import { isDate } from '../kinds/date.js';
import type { Fields } from '../patch/types.js';
import { tooDeep } from '../values/depth.js';
import { asGraph, graph } from '../values/graph.js';
import { copyWide, WIDE } from '../values/wide.js';
import { CLONING } from '../walks/clone.js';
import { copy } from '../walks/copy.js';
import { anything } from './anything.js';

/** Up to this many objects, a list finds a repeated one sooner than a Set. */
const LISTED = 24;

/** The depth at which the short way gives up, far from the end of the stack. */
const PLAIN_DEPTH = 500;

/** The objects met so far. */
interface Seen {
  list: object[];
  set: Set<object> | undefined;
}

/**
 * Clones a value of no known type, and keeps shared references shared. Within a routine, `depth` is set, and an object
 * met twice sends the whole clone to the graph walk, since it may lead back into the typed part.
 */
export function cloneAny(value: unknown, depth?: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return (
    clonePlain(value, { list: [], set: undefined }, 0) ??
    asGraph((root) => {
      const result = copy(anything, value, root, CLONING);
      if (graph.isTangled && depth !== undefined) throw tooDeep();
      return result;
    })
  );
}

/** Clones a tree of arrays, plain objects and dates, which most data is. It gives `undefined` for anything else. */
function clonePlain(value: object, seen: Seen, depth: number): object | undefined {
  if (depth > PLAIN_DEPTH || !isNew(value, seen)) return undefined;
  if (Array.isArray(value)) return cloneArray(value, seen, depth + 1);
  if (Object.getPrototypeOf(value) !== Object.prototype) {
    return isDate(value) && !Reflect.ownKeys(value).length ? new Date(value) : undefined;
  }
  if (Object.getOwnPropertySymbols(value).length) return undefined;
  let count = 0;
  for (const name in value) {
    // These may mark an element of React or Preact.
    if (name === '$$typeof' || name === 'constructor') return undefined;
    if (++count === WIDE) return cloneWide(value, seen, depth + 1);
  }
  return deepen({ ...value }, seen, depth + 1);
}

function cloneWide(value: object, seen: Seen, depth: number): object | undefined {
  let isComplete = true;
  const cloneEntry = (item: unknown): unknown => {
    const cloned = isComplete && typeof item === 'object' && item ? clonePlain(item, seen, depth) : item;
    if (cloned === undefined && item !== undefined) isComplete = false;
    return cloned;
  };
  const result = copyWide(value, cloneEntry) ?? deepen({ ...value }, seen, depth);
  return isComplete ? result : undefined;
}

/** Replaces the objects in a shallow copy by their clones. */
function deepen(result: Fields, seen: Seen, depth: number): object | undefined {
  for (const name in result) {
    const item = result[name];
    if (typeof item !== 'object' || item === null || !Object.prototype.hasOwnProperty.call(result, name))
      continue;
    if (!(result[name] = clonePlain(item, seen, depth))) return undefined;
  }
  return result;
}

function cloneArray(value: unknown[], seen: Seen, depth: number): unknown[] | undefined {
  const result = value.slice();
  for (let index = 0; index < result.length; index++) {
    const item = result[index];
    if (typeof item === 'object' && item !== null && !(result[index] = clonePlain(item, seen, depth)))
      return undefined;
  }
  return result;
}

function isNew(value: object, seen: Seen): boolean {
  const { list, set } = seen;
  if (set) return set.size < set.add(value).size;
  if (list.includes(value)) return false;
  if (list.push(value) > LISTED) seen.set = new Set(list);
  return true;
}
