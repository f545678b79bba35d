import type { Fields } from '../patch/types.js';

/** Whether a value is an object or an array. */
export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** V8 takes this for a constant, which it doesn't do with an export. */
const isList: (value: unknown) => value is unknown[] = Array.isArray;

/** `Array.isArray`, for generated code: the module that it stands in may have its own `Array`. */
export const isArray: typeof isList = isList;

/** Whether a value is an object and no array. */
export function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** Whether an object belongs to no class: a literal from any realm, or an object without a prototype. */
export function isPlain(value: object): boolean {
  return !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}

/** Whether a value is a plain object of this realm, as a literal or `JSON.parse` makes it. */
export function isLiteral(value: unknown): value is Fields {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
}

/** Whether a value is a literal that holds nothing but data, unlike a React element or a literal that acts as a Map. */
export function isData(value: unknown): value is Fields {
  return (
    isLiteral(value) &&
    value.$$typeof === undefined &&
    value.constructor === Object &&
    value[Symbol.toStringTag] === undefined
  );
}

/**
 * `isLiteral` for generated code, which passes `value.constructor` too. Reading any property there lets V8 learn the
 * object's shape, and then it knows the prototype without a call.
 */
export function hasPlainPrototype(value: object, _constructor?: unknown): boolean {
  return Object.getPrototypeOf(value) === Object.prototype;
}

/** Whether an object has a property of its own. Inside `for…in`, V8 answers this form for free. */
export function hasOwn(value: object, name: PropertyKey): boolean {
  return Object.prototype.hasOwnProperty.call(value, name);
}

/**
 * Reads a property without ever reaching an inherited one. Inside `for (name in a)`, never write `b[name]`: where
 * shapes are sometimes alike and sometimes not, Node 24 optimises that read and gives up again, without end.
 */
export function own<V = unknown>(value: object, name: PropertyKey): V | undefined {
  return hasOwn(value, name) ? ((value as Fields)[name] as V) : undefined;
}

/** Writes an own property. Plain assignment would run an inherited setter, such as that of `__proto__`. */
export function put(target: object, name: PropertyKey, value: unknown): void {
  if (name in target && !hasOwn(target, name)) {
    Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
  } else (target as Fields)[name] = value;
}

/** Gives a copy the prototype of its source. */
export function keepPrototype<T extends object>(copy: T, source: object): T {
  const prototype = Object.getPrototypeOf(source) as object | null;
  return prototype === Object.getPrototypeOf(copy) ? copy : (Object.setPrototypeOf(copy, prototype) as T);
}

/** Whether an object has a property of its own that is enumerable. */
export function isListed(value: object, name: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, name);
}

/** Whether an object has a property of its own that a spread would miss. */
export function isUnlisted(value: object, name: PropertyKey): boolean {
  return hasOwn(value, name) && !isListed(value, name);
}

/** The enumerable symbol keys of an object. */
export function symbolsOf(value: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(value);
  return symbols.length ? symbols.filter((symbol) => isListed(value, symbol)) : symbols;
}

/** Whether two objects are of one class. A class of another realm is known by its name. */
export function sameClass(a: object, b: object): boolean {
  const first = Object.getPrototypeOf(a) as object | null;
  const second = Object.getPrototypeOf(b) as object | null;
  if (first === second || (isPlain(a) && isPlain(b))) return true;
  return (
    !(a instanceof Object && b instanceof Object) && first?.constructor?.name === second?.constructor?.name
  );
}

/** Whether an object has only the names that `for…in` shows. */
export function hasNoSymbols(object: object): boolean {
  return !Object.getOwnPropertySymbols(object).length;
}
