/** A list of zeros. A typed array would take longer to make than a short list takes to use. */
export function zeros(length: number): number[] {
  const list = new Array<number>(length);
  for (let index = 0; index < length; index++) list[index] = 0;
  return list;
}

/** Whether the numbers that aren't negative rise all the way. */
export function isRising(numbers: number[]): boolean {
  let last = -1;
  for (let position = 0; position < numbers.length; position++) {
    if (numbers[position] > last) last = numbers[position];
    else if (numbers[position] >= 0) return false;
  }
  return true;
}

/** Marks a longest rising subsequence of the numbers that aren't negative, in O(n log n). */
export function longestRise(numbers: ArrayLike<number>): number[] {
  /** ends[n] is the position at which the lowest-ending rise of n + 1 numbers ends. */
  const ends: number[] = [];
  const previous = zeros(numbers.length);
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
  const marks = zeros(numbers.length);
  for (let position = ends.at(-1) ?? -1; position >= 0; position = previous[position]) marks[position] = 1;
  return marks;
}

/** Turns a list with each slot's count into a Fenwick tree, in place: running totals that take O(log n) to use. */
export function toCounts(tree: number[]): number[] {
  for (let slot = 0; slot < tree.length; slot++) {
    const parent = slot | (slot + 1);
    if (parent < tree.length) tree[parent] += tree[slot];
  }
  return tree;
}

/** Changes one slot's count. */
export function addCount(tree: number[], slot: number, amount: number): void {
  for (; slot < tree.length; slot |= slot + 1) tree[slot] += amount;
}

/** The total of the slots from 0 to `slot`. */
export function countUpTo(tree: number[], slot: number): number {
  let total = 0;
  for (; slot >= 0; slot = (slot & (slot + 1)) - 1) total += tree[slot];
  return total;
}
