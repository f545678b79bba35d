/** The item whose `measure` is in the middle. */
export function median(items, measure = (item) => item) {
  return items.toSorted((a, b) => measure(a) - measure(b))[items.length >> 1];
}
