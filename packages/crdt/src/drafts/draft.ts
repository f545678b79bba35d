import type { Fields } from '../../../runtime/src/for-crdt.js';
import { badArgument } from '../errors/errors.js';
import type { Node } from '../nodes/node.js';
import type { Edit } from './edit.js';
import type { Plan } from './plan.js';

/** Reading this from a proxy gives its draft. */
const DRAFT = Symbol('draft');

/** Stands for an entry that isn't there, where `undefined` could be a value. */
export const ABSENT = Symbol('absent');

/** The handler of a proxy that shows a node with the changes made to it so far. */
export abstract class Draft<N extends Node = Node> implements ProxyHandler<object> {
  readonly proxy: object;

  /** `blank` is an empty value of the kind that the proxy passes for. */
  constructor(
    readonly node: N,
    protected readonly edit: Edit,
    blank: object,
  ) {
    this.proxy = new Proxy(blank, this);
  }

  /** Adds to `plan` what makes the node like the draft. */
  abstract settle(plan: Plan): void;

  protected abstract read(blank: object, name: string | symbol): unknown;

  get(blank: object, name: string | symbol): unknown {
    this.edit.checkOpen();
    return name === DRAFT ? this : this.read(blank, name);
  }

  setPrototypeOf(): never {
    throw badArgument("a draft's prototype can't be changed");
  }

  preventExtensions(): never {
    throw badArgument("a draft can't be frozen or sealed");
  }
}

/** A draft of an object or an array. */
export abstract class PropertiesDraft<N extends Node> extends Draft<N> {
  abstract set(blank: object, name: string | symbol, value: unknown): boolean;

  protected abstract hasOwn(name: string | symbol): boolean;

  has(blank: object, name: string | symbol): boolean {
    this.edit.checkOpen();
    return this.hasOwn(name) || name in blank;
  }

  getOwnPropertyDescriptor(blank: object, name: string | symbol): PropertyDescriptor | undefined {
    this.edit.checkOpen();
    // An array's length is the one property that the blank has too.
    const fixed = Reflect.getOwnPropertyDescriptor(blank, name);
    if (!fixed && !this.hasOwn(name)) return undefined;
    return { writable: true, enumerable: true, configurable: true, ...fixed, value: this.read(blank, name) };
  }

  defineProperty(blank: object, name: string | symbol, descriptor: PropertyDescriptor): boolean {
    if (!('value' in descriptor)) throw badArgument("a draft can't have getters or setters");
    return this.set(blank, name, descriptor.value);
  }
}

export function draftOf(value: unknown): Draft | undefined {
  return typeof value === 'object' ? (value as { [DRAFT]?: Draft } | null)?.[DRAFT] : undefined;
}

/** A member of a draft Map or Set: one of its own `methods`, or else a method that only reads, run on a copy. */
export function collectionMember(
  blank: object,
  name: string | symbol,
  methods: Fields,
  copy: () => object,
): unknown {
  if (Object.hasOwn(methods, name)) return methods[name];
  const member = (blank as Fields)[name];
  if (typeof member !== 'function' || name === 'constructor') return member;
  return (...args: unknown[]): unknown => member.apply(copy(), args);
}
