import { DeepError } from '../errors/deep-error.js';
import { escapeInvisible } from '../errors/escape.js';
import { registrationNamed } from '../values/hooks.js';
import { formatPointer } from '../patch/pointer.js';
import { isPlain } from '../values/fields.js';
import { checkDepth, ERROR_CLASS, looksTagged, type Trail } from './encoding.js';
import { decodeLeaf } from './leaves.js';

/**
 * Rebuilds the value that `encodeValue` encoded, sharing nothing with its input, which may come from anyone.
 * References are refused unless `allowCycles` is set: a few bytes of them can stand for a huge or endless tree.
 * So are value objects, unless `fromStoredForm` is given.
 */
export function decodeValue(
  root: unknown,
  allowCycles?: boolean,
  fromStoredForm?: (name: string, data: unknown) => object,
): unknown {
  const trail: Trail = [];
  const containers: object[] = [];

  function decode(data: unknown, depth: number): unknown {
    if (typeof data !== 'object' || !data) return data;
    if (ArrayBuffer.isView(data)) throw Error('bytes need a tag');
    // A tag around a primitive adds a level that the value doesn't have.
    checkDepth(depth - 1);
    if (Array.isArray(data)) return fill([], data, depth);
    // A reader may have put an object of its own in the place of a number.
    if (!isPlain(data)) return data;
    const entries = Object.entries(data);
    if (!looksTagged(entries)) return fill({}, entries.flat(), depth);

    const tag = entries[0][0].slice(1);
    const content: unknown = entries[0][1];
    if (tag === 'ref') return referredTo(content);
    if (!Array.isArray(content))
      return decodeLeaf(tag, tag === 'RegExp' ? decode(content, depth + 1) : content);
    if (tag === 'class') return instanceOf(content[0], decode(content[1], depth + 1));
    if (tag === 'value' && fromStoredForm && typeof content[0] === 'string')
      return fromStoredForm(content[0], decode(content[1], depth + 1));
    if (tag === 'Boxed') return boxed(decode(content[0], depth + 1));
    return fill(emptyContainer(tag), content, depth);
  }

  function referredTo(number: unknown): object {
    if (!allowCycles) throw Error('it has a cycle: set allowCycles if you trust its source');
    if (typeof number === 'number' && containers[number]) return containers[number];
    throw Error('it refers to nothing');
  }

  /** `items` holds the elements of an array or a Set, and the keys and values of anything else, in turns. */
  function fill(container: object, items: unknown[], depth: number): object {
    containers.push(container);
    const isList = Array.isArray(container) || container instanceof Set;
    if (!isList && items.length % 2) throw Error('a key has no value');
    for (let index = 0; index < items.length; index++) {
      const key = isList ? index : decode(items[index++], depth + 1);
      trail.push(typeof key === 'string' ? key : index);
      if (Array.isArray(container) && isHole(items[index])) container.length++;
      else put(container, key, decode(items[index], depth + 1));
      trail.pop();
    }
    return container;
  }

  try {
    return decode(root, 0);
  } catch (cause) {
    if (cause instanceof DeepError) throw cause;
    const place = JSON.stringify(formatPointer(trail));
    throw new DeepError(
      'INVALID_ENCODING',
      escapeInvisible(`${place} can't be decoded: ${(cause as Error)?.message}`),
      {
        cause,
      },
    );
  }
}

function isHole(data: unknown): boolean {
  return (data as { $hole?: unknown } | null)?.$hole === null && looksTagged(Object.entries(data!));
}

function instanceOf(name: unknown, data: unknown): unknown {
  const registration = registrationNamed(name as string);
  if (!registration?.decode) throw Error(`no class ${JSON.stringify(name)} is registered with decode`);
  return registration.decode(data);
}

function boxed(primitive: unknown): object {
  if (typeof (primitive ?? {}) === 'object') throw Error('only a primitive can be boxed');
  return Object(primitive);
}

function emptyContainer(tag: string): object {
  if (tag === 'Object') return {};
  if (tag === 'Bare') return Object.create(null);
  if (tag !== 'Map' && tag !== 'Set' && !ERROR_CLASS.test(tag)) throw Error('unknown tag');
  const Kind = (globalThis as unknown as Record<string, new (errors?: []) => object>)[tag];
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
