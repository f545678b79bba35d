/** Among `count` ascending numbers, the index of the last that is at most `limit`, or -1. */
export function lastAtMost(count: number, limit: number, numberAt: (index: number) => number): number {
  let high = count - 1;
  // Most look-ups are for what was just written.
  if (high < 0 || numberAt(high) <= limit) return high;
  let low = -1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (numberAt(middle) <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/** The index of the last item whose `tick` is at most `tick`, or -1. The items are in order of `tick`. */
export function indexAtTick(items: readonly { tick: number }[], tick: number): number {
  return lastAtMost(items.length, tick, (index) => items[index].tick);
}

/** The value of `key`, which is made and stored first if there is none. */
export function ensure<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}
