import { DeepError } from '../errors.js';
import { MAX_DEPTH } from '../limits.js';
import { formatPointer } from '../pointer.js';
import type { Fields } from '../types.js';
import { decodeLeaf } from './leaves.js';

/**
 * Rebuilds the value that `encodeValue` encoded, sharing nothing with its input, which may come from anyone.
 * References are refused unless `allowCycles` is set: a few bytes of them can stand for a huge or endless tree.
 */
export function decodeValue(root: unknown, allowCycles?: boolean): unknown {
  const trail: (string | number)[] = [];
  const containers: object[] = [];

  function decode(data: unknown): unknown {
    if (typeof data !== 'object' || !data) return data;
    if (trail.length > MAX_DEPTH + 4)
      throw new DeepError('LIMIT_EXCEEDED', `a value nests over ${MAX_DEPTH} deep`);
    if (Array.isArray(data)) return fill([], data);
    if (ArrayBuffer.isView(data)) throw Error('bytes need a tag');
    const entries = Object.entries(data);
    if (entries.length !== 1 || entries[0][0][0] !== '$') return fill({}, entries.flat());

    const tag = entries[0][0].slice(1);
    const content: unknown = entries[0][1];
    if (tag === 'ref') {
      if (!allowCycles) throw Error('it has a cycle: set allowCycles if you trust its source');
      if (typeof content === 'number' && containers[content]) return containers[content];
    }
    if (!Array.isArray(content)) return decodeLeaf(tag, content);
    if (tag === 'Boxed') {
      trail.push(0);
      const primitive = decode(content[0]) ?? {};
      trail.pop();
      if (typeof primitive !== 'object') return Object(primitive);
    }
    return fill(emptyContainer(tag), content);
  }

  /** `items` holds the elements of an array or a Set, and the keys and values of anything else, in turns. */
  function fill(container: object, items: unknown[]): object {
    containers.push(container);
    const isList = Array.isArray(container) || container instanceof Set;
    if (!isList && items.length % 2) throw Error('a key has no value');
    for (let index = 0; index < items.length; index++) {
      trail.push(!isList && typeof items[index] === 'string' ? (items[index] as string) : index);
      const key = isList ? index : decode(items[index++]);
      if (
        Array.isArray(container) &&
        (items[index] as Fields | null)?.$hole === null &&
        Object.keys(items[index]!).length < 2
      )
        container.length++;
      else put(container, key, decode(items[index]));
      trail.pop();
    }
    return container;
  }

  try {
    return decode(root);
  } catch (cause) {
    if (cause instanceof DeepError) throw cause;
    const place = JSON.stringify(formatPointer(trail));
    throw new DeepError('INVALID_ENCODING', `${place} can't be decoded: ${(cause as Error)?.message}`, {
      cause,
    });
  }
}

function emptyContainer(tag: string): object {
  if (tag === 'Object') return {};
  if (tag === 'Bare') return Object.create(null) as object;
  if (!/^(Map|Set|(Eval|Range|Reference|Syntax|Type|URI|Aggregate)?Error)$/.test(tag))
    throw Error('unknown tag');
  const Kind = (globalThis as unknown as Record<string, new (items?: []) => object>)[tag];
  return new Kind(tag === 'AggregateError' ? [] : undefined);
}

function put(container: object, key: unknown, value: unknown): void {
  if (Array.isArray(container)) container.push(value);
  else if (container instanceof Set) container.add(value);
  else if (container instanceof Map) container.set(key, value);
  else if (typeof key !== 'string') throw Error('a property name is no string');
  else {
    const enumerable = !(container instanceof Error && /^(message|stack|cause|errors)$/.test(key));
    // Assigning would run the setter of `__proto__`.
    Object.defineProperty(container, key, { value, enumerable, writable: true, configurable: true });
  }
}
