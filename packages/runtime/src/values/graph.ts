import { GRAPH, isTooDeep, tooDeep } from './depth.js';

/** For each object, the objects that it was paired with, each under some form. */
export type Pairs = Map<object, [other: object, view: unknown][]>;

/** What a graph walk has seen. */
interface Graph {
  /** The objects taken as equal so far. */
  pairs: Pairs;
  /** The lists in `pairs` in the order that they grew, so that a failed comparison can take its guesses back. */
  journal: unknown[][];
  /** The copies made so far, by the form they were made under. */
  copies: Map<unknown, Map<object, object>>;
  /** The objects that a diff has entered. Their changes are reported at the first path that led to them. */
  partners: Pairs;
  /** The keys that a diff's operations name. */
  namedKeys: object[];
  /** Whether a copy met an object twice. */
  isTangled?: boolean;
}

/** The state of the graph walk under way. */
export let graph: Graph;

/** Runs a walk as a graph. */
export function asGraph<R>(walk: (depth: number) => R): R {
  const outer = graph;
  graph = { pairs: new Map(), journal: [], copies: new Map(), partners: new Map(), namedKeys: [] };
  try {
    return walk(GRAPH);
  } catch (error) {
    throw isTooDeep(error) ? tooDeep() : error;
  } finally {
    graph = outer;
  }
}

/** Runs a walk as a graph, if `error` says that its data was no tree. */
export function retryAsGraph<R>(error: unknown, walk: (depth: number) => R): R {
  if (!isTooDeep(error)) throw error;
  return asGraph(walk);
}

/** The value at `key`, which `create` supplies the first time. */
export function ensure<K, V>(map: Map<K, V> | WeakMap<K & object, V>, key: K, create: () => NoInfer<V>): V {
  if (!map.has(key as never)) map.set(key as never, create());
  return map.get(key as never)!;
}

/** Records a pair, and tells whether that is news. */
export function addPair(pairs: Pairs, a: object, b: object, form: unknown): boolean {
  const others = ensure(pairs, a, () => []);
  const isNew = !others.some(([other, view]) => other === b && view === form);
  if (isNew) others.push([b, form]);
  return isNew;
}
