import { MAX_DEPTH } from '../errors/limits.js';
import { checkPointer, unescapeSegment } from '../patch/pointer.js';
import type { SegmentKey } from '../patch/types.js';
import { isKey } from '../schema/element-key.js';
import { isObject } from '../values/fields.js';
import { refuse } from './failures.js';

/** One segment of a parsed path, linked to the next. */
export interface Step {
  name: string;
  /** The segment as an array's index, or -1. */
  index: number;
  /** The segment's position in the path, from 0. */
  depth: number;
  /** Whether a plain object can have a property of this name only as its own. */
  isOwnName: boolean;
  next: Step | undefined;
}

/** A program patches the same few paths again and again. These bound what is kept of them. */
const KEPT_ROUTES = 4096;
const KEPT_LENGTH = 200;

const SLASH = 47;

/** Holds `null` for a path that was seen once. Keeping its route would cost more than parsing it did. */
const routes = /* @__PURE__ */ new Map<string, Known | null>();

/** A path that was parsed before, with its first step. */
interface Known {
  path: string;
  route: Step | undefined;
}

/** The path last seen of each length, middle letter and last letter. A path from `JSON.parse` is compared sooner than it is hashed. */
const recent = /* @__PURE__ */ new Array<Known | undefined>(256);

/** Whether an operation's `keys` are absent or well formed. */
export function areKeys(keys: SegmentKey[] | undefined): boolean {
  if (keys === undefined) return true;
  if (!Array.isArray(keys) || keys.length > MAX_DEPTH) return false;
  for (let index = 0; index < keys.length; index++) {
    const by = isObject(keys[index]) ? keys[index].by : null;
    if (typeof by !== 'string' && by !== undefined && !isKey(by)) return false;
  }
  return true;
}

/** The first step of a path, or `undefined` for the root. */
export function routeOf(path: string): Step | undefined {
  const slot = typeof path === 'string' && path.length > 0 ? slotOf(path) : 0;
  const last = recent[slot];
  return last !== undefined && last.path === path ? last.route : findRoute(path, slot);
}

function slotOf(path: string): number {
  const { length } = path;
  return (length * 29 + path.charCodeAt(length >> 1) * 7 + path.charCodeAt(length - 1)) & 255;
}

function findRoute(path: string, slot: number): Step | undefined {
  const known = routes.get(path);
  if (known) return (recent[slot] = known).route;
  const isRepeated = known === null;
  const route = parseRoute(path, isRepeated);
  if (routes.size >= KEPT_ROUTES) routes.clear();
  if (path.length <= KEPT_LENGTH) routes.set(path, isRepeated ? { path, route } : null);
  return route;
}

function parseRoute(path: string, interns: boolean): Step | undefined {
  checkPointer(path);
  let route: Step | undefined;
  let last: Step | undefined;
  for (let start = 1, end = 0, depth = 0; end < path.length; start = end + 1, depth++) {
    if (depth >= MAX_DEPTH) refuse('LIMIT_EXCEEDED', `a path nests over ${MAX_DEPTH} deep`);
    for (end = start; end < path.length && path.charCodeAt(end) !== SLASH;) end++;
    const name = unescapeSegment(path.slice(start, end));
    // Digits sort before a colon, so most names need no pattern.
    const index = name < ':' && /^(0|[1-9]\d*)$/.test(name) ? +name : -1;
    const step: Step = {
      name: interns && index < 0 ? interned(name) : name,
      index,
      depth,
      isOwnName: index >= 0 || !(name in Object.prototype),
      next: undefined,
    };
    last = last ? (last.next = step) : (route = step);
  }
  return route;
}

/** The engine's own copy of a property name, which a `switch` or a lookup compares by identity. */
function interned(name: string): string {
  return Object.keys({ __proto__: null, [name]: true })[0];
}
