import type { Fields } from '../../patch/types.js';
import { isObject, isPlain, put } from '../../values/fields.js';
import type { CycleLinks } from '../run.js';

/**
 * Where a patch has replaced the root, gives `target` the new root's contents, since callers of an in-place `apply`
 * often don't look at what it returns. That works for plain objects and arrays. It gives the root to return.
 */
export function adoptRoot(target: unknown, root: unknown, cycles: CycleLinks | undefined): unknown {
  if (root === target || !isObject(root) || !isObject(target) || !Object.isExtensible(target)) return root;
  const areArrays = Array.isArray(target) && Array.isArray(root);
  if (!areArrays && !(isPlain(target) && isPlain(root))) return root;
  const contents: Fields = { ...root };
  if (areArrays) (target as Fields).length = root.length;
  for (const name of Reflect.ownKeys({ ...target })) Reflect.deleteProperty(target, name);
  for (const name of Reflect.ownKeys(contents)) put(target, name, contents[name]);
  cycles?.moveRoot(root, target);
  return target;
}
