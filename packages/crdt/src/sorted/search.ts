/** Among `count` ascending numbers, the index of the last that is at most `limit`, or -1. */
export function lastAtMost(count: number, limit: number, numberAt: (index: number) => number): number {
  let low = -1;
  let high = count;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (numberAt(middle) <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/** The index of the last item whose `tick` is at most `tick`, or -1. The items are in order of `tick`. */
export function indexAtTick(items: readonly { tick: number }[], tick: number): number {
  const last = items.length - 1;
  // Most look-ups are for what was just written.
  return last < 0 || items[last].tick <= tick ? last : searchTicks(items, tick);
}

/** Orders by `tick`, for `sort`. */
export function byTick(a: { readonly tick: number }, b: { readonly tick: number }): number {
  return a.tick - b.tick;
}

function searchTicks(items: readonly { tick: number }[], tick: number): number {
  return lastAtMost(items.length, tick, (index) => items[index].tick);
}
