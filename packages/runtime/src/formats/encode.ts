import { DeepError } from '../errors/deep-error.js';
import { escapeInvisible } from '../errors/escape.js';
import { registrationOf } from '../values/hooks.js';
import { formatPointer } from '../patch/pointer.js';
import type { Fields } from '../patch/types.js';
import { isPlain } from '../values/fields.js';
import { tagOf } from '../values/tag.js';
import { checkDepth, ERROR_CLASS, looksTagged, type Trail } from './encoding.js';
import { encodeLeaf, isLeaf } from './leaves.js';

/** What a stored patch adds to the encoding of its values. */
export interface Extensions {
  /** Says more of a place in a message. */
  explain?(trail: Trail): string;
  /** Called at each value that only version 2 of a stored patch can hold. */
  onVersion2?(): void;
  /** The name and data that stand for an object of no registered class, if any do. */
  storedFormOf?(object: object): [name: string, data: unknown] | undefined;
}

/**
 * Turns a value into JSON data from which `decodeValue` rebuilds it. With `binary`, bytes stay bytes.
 * Throws `UNSUPPORTED_VALUE`, with the place, at anything that would be lost.
 */
export function encodeValue(
  root: unknown,
  binary?: boolean,
  { explain, onVersion2, storedFormOf }: Extensions = {},
): unknown {
  const trail: Trail = [];
  const parents = new Set<object>();
  let hasCycle = false;
  /** Numbers the containers in the order met. Only data with a cycle needs that, and is then encoded again. */
  let numbers: Map<object, number> | undefined;

  function refuse(what: string): never {
    const place = JSON.stringify(formatPointer(trail)) + (explain?.(trail) ?? '');
    throw new DeepError('UNSUPPORTED_VALUE', escapeInvisible(`${place} holds ${what}`));
  }

  function encode(value: unknown): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') refuse(`a ${typeof value}`);
    if (typeof value !== 'object' || !value) return encodePrimitive(value, binary);
    if (numbers?.has(value)) return { $ref: numbers.get(value) };
    if (parents.has(value)) {
      if (numbers) refuse('a cycle through a registered class');
      hasCycle = true;
    }
    if (hasCycle && !numbers) return null;
    checkDepth(parents.size);
    parents.add(value);
    const encoded = encodeObject(value);
    parents.delete(value);
    return encoded;
  }

  function encodeObject(object: object): unknown {
    const registration = registrationOf(object);
    if (registration?.encode) return { $class: [registration.name, encode(registration.encode(object))] };
    const kind = kindOf(object);
    if (!kind || (kind === 'Object' && storedFormOf && hasMethods(object))) {
      const [name, data] = storedFormOf?.(object) ?? refuse(describeUnregistered(object));
      onVersion2?.();
      return { $value: [name, encode(data)] };
    }
    const leaf = encodeLeaf(object, kind, binary);
    // The source of a RegExp may hold half a surrogate pair.
    const content = kind === 'RegExp' ? encode(leaf) : leaf;
    if (content !== leaf) onVersion2?.();
    if (leaf !== undefined) return { [`$${kind}`]: content };
    if (/^(Number|String|Boolean|BigInt)$/.test(kind)) return { $Boxed: [encode(object.valueOf())] };

    const isList = kind === 'Array' || kind === 'Set';
    const entries = isList ? [...(object as unknown[])].entries() : entriesOf(object, kind);
    numbers?.set(object, numbers.size);
    const items: unknown[] = [];
    for (const [key, child] of entries) {
      trail.push(typeof key === 'string' ? key : items.length);
      if (!isList) items.push(encode(key));
      items.push(kind === 'Array' && !((key as number) in object) ? { $hole: null } : encode(child));
      trail.pop();
    }
    if (kind === 'Array') return items;
    // Stores may reorder an object's properties, which would renumber the containers.
    return (kind === 'Object' && !numbers && asPlainObject(items)) || { [`$${kind}`]: items };
  }

  const tree = encode(root);
  if (!hasCycle) return tree;
  numbers = new Map();
  return encode(root);
}

function encodePrimitive(value: unknown, binary?: boolean): unknown {
  // UTF-8 can't carry half of a surrogate pair; JSON escapes it.
  if (typeof value === 'string')
    return binary && /\p{Cs}/u.test(value) ? { $string: JSON.stringify(value) } : value;
  if (value === undefined) return { $undefined: null };
  if (Object.is(value, -0)) return { $number: '-0' };
  const isJSON = value === null || typeof value === 'boolean' || Number.isFinite(value);
  return isJSON ? value : { [`$${typeof value}`]: `${value}` };
}

/** Some libraries give their instances a prototype without a `constructor`. */
function hasMethods(object: object): boolean {
  return (
    !isPlain(object) &&
    Object.values(Object.getPrototypeOf(object)).some((member) => typeof member === 'function')
  );
}

function describeUnregistered(object: object): string {
  // A subclass has the tag of the built-in class.
  const isTagOwn = !/^(Object|Array|Error|Map|Set)$/.test(tagOf(object)) && !isLeaf(tagOf(object));
  const name = isTagOwn ? tagOf(object) : constructorNameOf(object);
  const data = typeof (object as Fields).toJSON === 'function' ? 'value.toJSON()' : '…';
  const [what, Class] =
    name === 'Object' || !name
      ? ['an object whose class has no name', "{ name: '…', prototype: Object.getPrototypeOf(example) }, {"]
      : [`a ${name}`, `${name}, { name: '${name}',`];
  const call = `register(${Class} encode: (value) => ${data}, decode: (data) => … })`;
  return `${what}: register it with encode and decode, as in ${call}`;
}

function constructorNameOf(object: object): string {
  // Libraries that share one prototype among their constructors put `constructor` on each instance.
  const Class = isPlain(object) ? Object.getPrototypeOf(object)?.constructor : object.constructor;
  return Class?.name ?? 'Bare';
}

/** The name under which an object is stored, or `undefined` if it has no tag, or would come back as its base class. */
function kindOf(object: object): string | undefined {
  const name = constructorNameOf(object);
  const tag = tagOf(object);
  const isBuiltIn =
    (name === tag && (isLeaf(tag) || /^(Object|Array|Map|Set|Number|String|Boolean|BigInt)$/.test(tag))) ||
    (tag === 'Object' && name === 'Bare') ||
    (tag === 'Uint8Array' && name === 'Buffer') ||
    (tag === 'Error' && ERROR_CLASS.test(name));
  return isBuiltIn ? name : undefined;
}

/** What a Map, an error or an object holds. */
function entriesOf(object: object, kind: string): Iterable<[unknown, unknown]> {
  if (kind === 'Map') return object as Map<unknown, unknown>;
  const isError = ERROR_CLASS.test(kind);
  return Reflect.ownKeys(isError ? object : { ...object }).map((key) => [key, (object as Fields)[key]]);
}

/** The object whose names and values `items` lists in turns, unless it can't stand for itself. */
function asPlainObject(items: unknown[]): object | undefined {
  const entries: [string, unknown][] = [];
  for (let index = 0; index < items.length; index += 2) {
    const name = items[index];
    if (typeof name !== 'string') return undefined;
    entries.push([name, items[index + 1]]);
  }
  return looksTagged(entries) ? undefined : Object.fromEntries(entries);
}
