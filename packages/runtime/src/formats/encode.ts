import { DeepError } from '../errors.js';
import { MAX_DEPTH } from '../limits.js';
import { formatPointer } from '../pointer.js';
import type { Fields } from '../types.js';
import { encodeLeaf } from './leaves.js';

/**
 * Turns a value into JSON data from which `decodeValue` rebuilds it. With `binary`, bytes stay bytes.
 * Throws `UNSUPPORTED_VALUE`, with the place, at anything that would be lost.
 */
export function encodeValue(root: unknown, binary?: boolean): unknown {
  const trail: (string | number)[] = [];
  const open = new Set<object>();
  /** Numbers the containers in the order met. Only data with a cycle needs that, and is then encoded again. */
  let numbers: Map<object, number> | undefined;
  let hasCycle = false;

  function refuse(what: string): never {
    throw new DeepError('UNSUPPORTED_VALUE', `${JSON.stringify(formatPointer(trail))} holds ${what}`);
  }

  /** UTF-8 can't carry half of a surrogate pair; JSON escapes it. */
  function isBroken(text: string): boolean | undefined {
    return binary && /\p{Cs}/u.test(text);
  }

  function encode(value: unknown): unknown {
    const type = typeof value;
    if (type === 'string') return isBroken(value as string) ? { $string: JSON.stringify(value) } : value;
    if (Object.is(value, -0)) return { $number: '-0' };
    if (value === null || type === 'boolean' || Number.isFinite(value)) return value;
    if (type === 'number' || type === 'bigint') return { [`$${type}`]: `${value}` };
    if (type === 'undefined') return { $undefined: null };
    if (type !== 'object') refuse(`a ${type}, which can't be stored`);

    const object = value as object;
    if (numbers?.has(object)) return { $ref: numbers.get(object) };
    if (open.has(object)) hasCycle = true;
    if (hasCycle && !numbers) return null;
    if (open.size > MAX_DEPTH + 4)
      throw new DeepError('LIMIT_EXCEEDED', `a value nests over ${MAX_DEPTH} deep`);
    open.add(object);
    const encoded = encodeObject(object);
    open.delete(object);
    return encoded;
  }

  function encodeObject(object: object): unknown {
    const prototype = Object.getPrototypeOf(object) as object | null;
    const name: string = prototype?.constructor?.name ?? 'Bare';
    const tag = Object.prototype.toString.call(object).slice(8, -1);
    // A subclass would come back as its base class.
    if (
      name !== tag &&
      !/^(Object Bare|Uint8Array Buffer|Error (Eval|Range|Reference|Syntax|Type|URI|Aggregate)Error)$/.test(
        `${tag} ${name}`,
      )
    ) {
      refuse(`a ${name}: register the class with encode and decode`);
    }
    const leaf = encodeLeaf(object, name, binary);
    if (leaf !== undefined) return { [`$${name}`]: leaf };
    if (/^(Number|String|Boolean|BigInt)$/.test(tag)) return { $Boxed: [encode(object.valueOf())] };

    numbers?.set(object, numbers.size);
    const items: unknown[] = [];
    if (tag === 'Array' || tag === 'Set') {
      for (const item of object as unknown[]) {
        trail.push(items.length);
        items.push(tag === 'Set' || items.length in object ? encode(item) : { $hole: null });
        trail.pop();
      }
      return tag === 'Set' ? { $Set: items } : items;
    }

    const entries = entriesOf(object, tag);
    for (const [key, item] of entries) {
      trail.push(typeof key === 'string' ? key : items.length / 2);
      items.push(encode(key), encode(item));
      trail.pop();
    }
    // A list of names and values can't be taken for a tag, and keeps the order that numbering depends on.
    const asList =
      name !== 'Object' ||
      numbers ||
      entries.some(
        ([key], index) => items[index * 2] !== key || (entries.length < 2 && (key as string)[0] === '$'),
      );
    return asList
      ? { [`$${name}`]: items }
      : Object.fromEntries(entries.map(([key], index) => [key, items[index * 2 + 1]]));
  }

  function entriesOf(object: object, tag: string): [unknown, unknown][] {
    if (tag === 'Map') return [...(object as Map<unknown, unknown>)];
    if (tag !== 'Object' && tag !== 'Error') refuse(`a ${tag}, which can't be stored`);
    return Reflect.ownKeys(object)
      .filter((key) => tag === 'Error' || Object.prototype.propertyIsEnumerable.call(object, key))
      .map((key) => [key, (object as Fields)[key]]);
  }

  const tree = encode(root);
  if (!hasCycle) return tree;
  numbers = new Map();
  return encode(root);
}
