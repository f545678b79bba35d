// Persistent collections, such as those of Immutable.js. Equal ones may be built of different nodes.
import { segmentOf } from '../schema/key-text.js';
import type { Nature, Schema } from '../schema/schema.js';
import { same } from '../walks/same.js';
import { hasMethods, type Stranger } from './classes.js';
import { valueNature } from './whole.js';

/** Whether an object is a persistent collection. */
export function isPersistent(value: object): boolean {
  return Symbol.iterator in value && hasMethods(value, 'equals', 'hashCode', 'toJS');
}

/** They are compared by their contents. Their own `equals` would trust that of an entity inside. */
export function persistentNature(sample: Stranger, inner: Schema): Nature | undefined {
  if (!isPersistent(sample)) return undefined;
  const isOrdered = '@@__IMMUTABLE_ORDERED__@@' in sample || !('size' in sample);
  const Native = 'mapEntries' in sample ? Map : Set;
  const contentsOf = (value: Stranger): unknown =>
    isOrdered ? Array.from(value as []) : new (Native as SetConstructor)(value as []);
  const isEndless = (value: Stranger): boolean => value.size === Infinity;
  return {
    ...valueNature((a, b, depth) =>
      isEndless(a) || isEndless(b) ? a.equals(b) : same(inner, contentsOf(a), contentsOf(b), depth),
    ),
    key(value) {
      const texts = isEndless(value) ? [] : Array.from(value as [], (item) => segmentOf(item, inner));
      return `[${isOrdered ? texts : texts.sort()}]`;
    },
  };
}
