import { formatPointer } from '../patch/pointer.js';
import { isObject } from './fields.js';
import { ensure } from './graph.js';

/** How a value was first reached: through which object, under which name. */
type Way = [parent: unknown, name: string];

/** The name of a property, an index or a collection's key. Every key that is an object has the same one. */
export function nameOfSlot(slot: unknown): string {
  return isObject(slot) ? '*' : String(slot);
}

/** The names and values directly inside an object. A Map's keys count as values too. */
export function childrenOf(value: object): [name: string, child: unknown][] {
  if (ArrayBuffer.isView(value)) return [];
  const children = Object.entries(value);
  if (value instanceof Map || value instanceof Set) {
    for (const [key, child] of value.entries()) {
      const name = nameOfSlot(key);
      children.push([name, child]);
      if (key !== child) children.push([name, key]);
    }
  }
  return children;
}

/** Every object and function that can be reached from `root`. It needs no stack, however deep they lie. */
export function reach(root: unknown): Map<unknown, Way | undefined> {
  const ways = new Map<unknown, Way | undefined>([[root, undefined]]);
  for (const parent of ways.keys()) {
    if (!isObject(parent)) continue;
    for (const [name, child] of childrenOf(parent)) {
      if (Object(child) === child && !ways.has(child)) ways.set(child, [parent, name]);
    }
  }
  return ways;
}

/** For each object that something inside a value holds, all the ways to it. */
export type Holders = Map<unknown, Way[]>;

/** The holders of the objects in `root`. It has some itself only if it lies on a cycle. */
export function holdersIn(root: unknown): Holders {
  const holders: Holders = new Map();
  const objects = new Set<object>(isObject(root) ? [root] : []);
  for (const parent of objects) {
    for (const [name, child] of childrenOf(parent)) {
      if (!isObject(child)) continue;
      objects.add(child);
      ensure(holders, child, () => []).push([parent, name]);
    }
  }
  return holders;
}

/** The shortest path from `root` to a value inside it. */
export function pathTo(value: unknown, root: unknown): string {
  const ways = reach(root);
  const segments: string[] = [];
  for (let way = ways.get(value); way; way = ways.get(way[0])) segments.unshift(way[1]);
  return formatPointer(segments);
}
