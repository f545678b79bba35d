/** Marks a longest rising subsequence of the numbers that aren't negative, in O(n log n). */
export function longestRise(numbers: Int32Array): Uint8Array {
  /** ends[n] is the position at which the lowest-ending rise of n + 1 numbers ends. */
  const ends: number[] = [];
  const previous = new Int32Array(numbers.length);
  for (let position = 0; position < numbers.length; position++) {
    if (numbers[position] < 0) continue;
    let high = ends.length;
    // Mostly the number goes on from the longest rise, and no search is needed.
    let low = high && numbers[ends[high - 1]] < numbers[position] ? high : 0;
    while (low < high) {
      const half = (low + high) >> 1;
      if (numbers[ends[half]] < numbers[position]) low = half + 1;
      else high = half;
    }
    previous[position] = low ? ends[low - 1] : -1;
    ends[low] = position;
  }
  const marks = new Uint8Array(numbers.length);
  for (let position = ends.at(-1) ?? -1; position >= 0; position = previous[position]) marks[position] = 1;
  return marks;
}

/** Running totals that can be changed and read in O(log n). */
interface Counts {
  add(slot: number, amount: number): void;
  /** The total of the slots from 0 to `slot`. */
  upTo(slot: number): number;
}

/** Turns `tree`, which holds each slot's count, into a Fenwick tree in place. */
export function createCounts(tree: Int32Array): Counts {
  for (let slot = 0; slot < tree.length; slot++) {
    const parent = slot | (slot + 1);
    if (parent < tree.length) tree[parent] += tree[slot];
  }
  return {
    add(slot, amount) {
      for (; slot < tree.length; slot |= slot + 1) tree[slot] += amount;
    },
    upTo(slot) {
      let total = 0;
      for (; slot >= 0; slot = (slot & (slot + 1)) - 1) total += tree[slot];
      return total;
    },
  };
}
