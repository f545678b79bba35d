import { Counter, LWW, LWWMap, ORSet, Replica, Text } from 'deep/crdt';

/** What arrives at the other end of a connection. */
export const sent = (data) => JSON.parse(JSON.stringify(data));

/** Replicas a, b and c of one value, on a clock that steps at each reading, so that the later call wins. */
export function replicas(initial, options) {
  let time = 1000;
  return ['a', 'b', 'c'].map((id) => new Replica(initial, id, { now: () => time++, ...options }));
}

/** Merges both ways, and gives the first one's value. Throws if the two differ. */
export function synced(a, b) {
  a.merge(b);
  b.merge(a);
  if (dump(a.value) !== dump(b.value)) throw Error(`diverged: ${dump(a.value)} and ${dump(b.value)}`);
  return a.value;
}

/** A value as text that shows the kind of each part, and the order of keys unless `sorted`. */
export function dump(value, sorted) {
  const list = (items, isOrdered) => {
    const texts = [...items].map((item) => dump(item, sorted));
    return (sorted && !isOrdered ? texts.sort() : texts).join();
  };
  if (typeof value !== 'object' || !value) return typeof value === 'string' ? `"${value}"` : String(value);
  if (Array.isArray(value)) return `[${list(value, true)}]`;
  if ([Map, Set, ORSet, LWWMap].some((Kind) => value instanceof Kind)) {
    return `${value.constructor.name}(${list(value)})`;
  }
  if ([Text, Counter, LWW, Date].some((Kind) => value instanceof Kind)) {
    return `${value.constructor.name}(${dump(value.toJSON(), sorted)})`;
  }
  return `{${list(Object.entries(value))}}`;
}

/** The error that `action` throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw Error('nothing was thrown');
}
