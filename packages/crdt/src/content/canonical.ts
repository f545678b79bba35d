import { encodeValue, type Fields } from '../../../runtime/src/for-crdt.js';
import { isPrimitive } from './content.js';
import { decodeOrKeep, UnknownValue } from './unknown-value.js';

/** JSON text that is the same for equal data, whatever the order of its keys. */
export function canonical(data: unknown): string {
  if (typeof data !== 'object' || !data) return JSON.stringify(data);
  if (Array.isArray(data)) return `[${data.map(canonical).join()}]`;
  const names = Object.keys(data).sort();
  return `{${names.map((name) => `${JSON.stringify(name)}:${canonical((data as Fields)[name])}`).join()}}`;
}

/** The text that stands for a set's member, a map's key or the key of an array's element. */
export function nameOf(key: unknown): string {
  if (isPrimitive(key)) return JSON.stringify(key);
  return canonical(key instanceof UnknownValue ? key.encoded : encodeValue(key));
}

/** The inverse of `nameOf`. */
export function keyNamed(name: string): unknown {
  return decodeOrKeep(JSON.parse(name));
}

/** Whether `name` is that of a string. */
export function namesString(name: string): boolean {
  return name[0] === '"';
}

/** Whether `nameOf` could have given `name`. Two names for one key would make duplicates. */
export function isName(name: unknown): boolean {
  try {
    return typeof name === 'string' && nameOf(keyNamed(name)) === name;
  } catch {
    return false;
  }
}

/** The order in which every replica lists members: numbers by size, then all else by name. */
export function sortNames(names: Iterable<string>): string[] {
  return [...names].sort((a, b) => {
    const [x, y] = [Number(a), Number(b)];
    return x - y || Number(Number.isNaN(x)) - Number(Number.isNaN(y)) || (a < b ? -1 : 1);
  });
}

/** A 64-bit digest that tells different data apart. It guards against mistakes, not against forgery. */
export function fingerprint(data: unknown): string {
  const [a, b] = hash(canonical(data));
  return a.toString(36).padStart(7, '0') + b.toString(36).padStart(7, '0');
}

/** A digest of `text` as a whole number of 33 to 53 bits. */
export function digest(text: string, bits: number): number {
  const [a, b] = hash(text);
  return (a >>> (64 - bits)) * 2 ** 32 + b;
}

function hash(text: string): [number, number] {
  let a = 0x811c9dc5;
  let b = text.length;
  for (let index = 0; index < text.length; index++) {
    a = Math.imul(a ^ text.charCodeAt(index), 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b ^ a, 0x85ebca6b);
    b ^= b >>> 13;
  }
  return [a >>> 0, b >>> 0];
}
