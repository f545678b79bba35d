import { CLONING } from '../walks/clone.js';
import { copy } from '../walks/copy.js';
import { isDate } from '../kinds/date.js';
import type { Fields } from '../patch/types.js';
import { tooDeep } from '../values/depth.js';
import { hasOwn, isObject } from '../values/fields.js';
import { asGraph, graph } from '../values/graph.js';
import { copyWide } from '../values/wide.js';
import { anything } from './anything.js';

/** Up to this many objects, a list finds a repeated one sooner than a Set. */
const LISTED = 24;

/** The depth at which the short way gives up, far from the end of the stack. */
const PLAIN_DEPTH = 500;

/** The objects met so far. */
interface Seen {
  list: object[];
  set?: Set<object>;
}

/**
 * Clones a value of no known type, and keeps shared references shared. Within a routine, `depth` is set, and an object
 * met twice sends the whole clone to the graph walk, since it may lead back into the typed part.
 */
export function cloneAny(value: unknown, depth?: number): unknown {
  if (!isObject(value)) return value;
  return (
    clonePlain(value, { list: [] }, 0) ??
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
  const result: Fields = copyWide(value) ?? { ...value };
  for (const name in result) {
    if (name === '$$typeof') return undefined;
    const item = result[name];
    if (isObject(item) && hasOwn(result, name) && !(result[name] = clonePlain(item, seen, depth + 1)))
      return undefined;
  }
  return result;
}

function cloneArray(value: unknown[], seen: Seen, depth: number): unknown[] | undefined {
  const result = value.slice();
  for (let index = 0; index < result.length; index++) {
    const item = result[index];
    if (isObject(item) && !(result[index] = clonePlain(item, seen, depth))) return undefined;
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
