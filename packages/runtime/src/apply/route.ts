import { MAX_DEPTH } from '../limits.js';
import { parsePointer } from '../pointer.js';
import { refuse } from './failures.js';

/** One segment of a parsed path, linked to the next. */
export interface Step {
  name: string;
  /** The segment as an array's index, or -1. */
  index: number;
  next: Step | undefined;
}

/** A program patches the same few paths again and again. These bound what is kept of them. */
const KEPT_ROUTES = 4096;
const KEPT_LENGTH = 200;

const routes = /* @__PURE__ */ new Map<string, Step | undefined>();

/** The first step of a path, or `undefined` for the root. */
export function routeOf(path: string): Step | undefined {
  return routes.get(path) ?? parseRoute(path);
}

function parseRoute(path: string): Step | undefined {
  const names = parsePointer(path);
  if (names.length > MAX_DEPTH) refuse('LIMIT_EXCEEDED', `a path nests over ${MAX_DEPTH} deep`);
  let route: Step | undefined;
  for (const name of names.reverse()) {
    route = { name: interned(name), index: /^(0|[1-9]\d*)$/.test(name) ? +name : -1, next: route };
  }
  if (routes.size >= KEPT_ROUTES) routes.clear();
  if (path.length <= KEPT_LENGTH) routes.set(path, route);
  return route;
}

/** The engine's own copy of a property name, which a `switch` or a lookup compares by identity. */
function interned(name: string): string {
  return Object.keys({ __proto__: null, [name]: true })[0];
}
