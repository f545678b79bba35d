import { DeepError } from '../errors/deep-error.js';
import type { Operation } from '../patch/types.js';

/** Names the method by which an instance copies itself: `[cloneSymbol](): this`. */
export const cloneSymbol: unique symbol = /* @__PURE__ */ Symbol.for('deep.clone');

/** Names the method by which an instance compares itself with another of its class: `[equalSymbol](other): boolean`. */
export const equalSymbol: unique symbol = /* @__PURE__ */ Symbol.for('deep.equal');

/** Names the method that lists the operations, relative to the instance, that turn it into `other`. */
export const diffSymbol: unique symbol = /* @__PURE__ */ Symbol.for('deep.diff');

/** Names the method that gives the text by which an instance is known as a key: `[keySymbol](): string`. */
export const keySymbol: unique symbol = /* @__PURE__ */ Symbol.for('deep.key');

/** An object, seen as what may have the hook methods. */
export interface Hooked {
  [cloneSymbol]?(): object;
  [equalSymbol]?(other: object): boolean;
  [diffSymbol]?(other: object): Operation[] | { ops: Operation[] };
  [keySymbol]?(): string;
}

/** What `register` can teach deep about a class. */
export interface Registration<T> {
  /** The class's name in stored patches. Set it if a minifier renames the class. */
  name?: string;
  clone?(value: T): T;
  equal?(a: T, b: T): boolean;
  /** The operations that turn `a` into `b`, with paths that start at the instance. */
  diff?(a: T, b: T): Operation[] | { ops: Operation[] };
  /** The text by which an instance is known as a Map's key, a Set's member or a keyed element's key. */
  key?(value: T): string;
  /** The data that stands for an instance in stored patches. */
  encode?(value: T): unknown;
  /** Rebuilds an instance from what `encode` gave. The data may come from anyone. */
  // oxlint-disable-next-line typescript/no-explicit-any -- lets the callback name the type that `encode` returns
  decode?(data: any): T;
}

type Named = Registration<object> & { name: string; prototype: object };

const registrations = /* @__PURE__ */ new Map<unknown, Named>();

/**
 * Gives a class its own clone, equal, diff, key and stored form, in both engines.
 * The first four become the hook methods on its prototype, so subclasses inherit them.
 */
export function register<T extends object>(
  Class: { prototype: T; name: string },
  registration: Registration<T>,
): void {
  const prototype = Class?.prototype;
  if (!Object.isExtensible(prototype) || prototype === Object.prototype || prototype === Array.prototype) {
    throw new DeepError(
      'INVALID_OPTIONS',
      'register takes a class, other than Object or Array, that is not frozen',
    );
  }
  for (const name of ['clone', 'equal', 'diff', 'key'] as const) {
    const hook = registration[name] as ((value: T, other?: T) => unknown) | undefined;
    if (!hook) continue;
    Object.defineProperty(prototype, Symbol.for(`deep.${name}`), {
      configurable: true,
      value(this: T, other?: T) {
        return hook(this, other);
      },
    });
  }
  const named = { name: Class.name, ...registrations.get(prototype), ...registration, prototype } as Named;
  registrations.set(prototype, named).set(named.name, named);
}

/** What was registered for exactly the class of `value`. */
export function registrationOf(value: object): Named | undefined {
  return registrations.get(Object.getPrototypeOf(value));
}

/** What was last registered under `name`. */
export function registrationNamed(name: string): Named | undefined {
  return registrations.get(name);
}

/** Whether an object's class copies, compares or diffs it in its own way. */
export function hasHooks(value: Hooked): boolean {
  return !!(value[equalSymbol] || value[cloneSymbol] || value[diffSymbol]);
}

/** The operations from the diff hook of `a`, if it has one. */
export function hookedOperations(a: Hooked, b: object): Operation[] | undefined {
  const result = a[diffSymbol]?.(b);
  return Array.isArray(result) ? result : result?.ops;
}
