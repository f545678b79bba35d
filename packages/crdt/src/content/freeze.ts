import { isObject } from '../../../runtime/src/for-crdt.js';
import { immutable } from '../errors/errors.js';
import { isPlainObject } from './content.js';

/** Marks the classes whose methods refuse to change a frozen instance. */
export const FREEZABLE = Symbol('freezable');

/** Freezes an object, array, Map or Set, but not what it holds. */
export function freezeShallow<T extends object>(value: T): T {
  if (value instanceof Map || value instanceof Set) {
    const refuse = (): never => {
      throw immutable(value.constructor.name);
    };
    for (const method of [value instanceof Map ? 'set' : 'add', 'delete', 'clear']) {
      Object.defineProperty(value, method, { value: refuse });
    }
  }
  return Object.freeze(value);
}

/** Freezes plain data and the convergent types all the way down. A Date and its like can't be frozen. */
export function freezeData<T>(data: T): T {
  if (isObject(data) && FREEZABLE in data) return Object.freeze(data);
  const isCollection = data instanceof Map || data instanceof Set;
  if (!(isCollection || Array.isArray(data) || isPlainObject(data)) || Object.isFrozen(data)) return data;
  for (const child of isCollection ? data : Object.values(data)) freezeData(child);
  return freezeShallow(data);
}
