import { DeepError } from '../errors/deep-error.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Path } from '../patch/types.js';

/**
 * The pointer to the field that `select` reads: `field((u: User) => u.address.city)` is `'/address/city'`.
 * The selector runs once, on a stand-in, and may do nothing but read one chain of properties.
 */
export function field<T, V>(select: (root: T) => V): Path<T, V> {
  let path = '';
  let latest: unknown;

  function refuse(): never {
    throw new DeepError('INVALID_SELECTOR', 'a selector only reads one field, as u => u.address.city does');
  }

  function standIn(): unknown {
    // The target is a function so that a method call reaches the `apply` trap.
    const proxy: unknown = new Proxy(() => {}, {
      get(_, name) {
        if (proxy !== latest || typeof name !== 'string') refuse();
        path += `/${escapeSegment(name)}`;
        return standIn();
      },
      apply: refuse,
      set: refuse,
      has: refuse,
      ownKeys: refuse,
      deleteProperty: refuse,
    });
    return (latest = proxy);
  }

  if (typeof select !== 'function' || select(standIn() as T) !== latest) refuse();
  return path as Path<T, V>;
}
