const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;
const TAGS = new Set([
  'Date',
  'RegExp',
  'URL',
  'URLSearchParams',
  'Error',
  'ArrayBuffer',
  'SharedArrayBuffer',
  'DataView',
  'String',
  'Number',
  'Boolean',
  'BigInt',
  'Symbol',
  'Promise',
  'WeakMap',
  'WeakSet',
  'WeakRef',
]);
/** The built-in collections, with the name of the class as its group. */
export const COLLECTION = /^(?:Readonly)?(Array|Map|Set)$/;
/** Interfaces that values of many kinds satisfy. */
const VAGUE = new Set(['Object', 'ArrayLike', 'ArrayBufferView']);

/** The tag by which the runtime knows the platform's class of this name, if it does. */
export function tagOf(name: string): string | undefined {
  if (name === 'Buffer') return 'Uint8Array';
  return TAGS.has(name) || TYPED_ARRAY.test(name) ? name : undefined;
}

/** Whether the platform's type of this name is described without a look at its members. */
export function isKnownBuiltin(name: string): boolean {
  return name === 'Function' || VAGUE.has(name) || COLLECTION.test(name) || tagOf(name) !== undefined;
}
