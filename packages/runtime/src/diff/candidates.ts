// Which old rows are worth comparing with a new one. There are only a few for each, which keeps the work linear.
import { isValue, type Row } from './likeness.js';

/** The most old rows that one new row is compared with for their traits. */
const MAX_CANDIDATES = 6;

/** Stands for a hash that several rows have. It singles none of them out. */
const SEVERAL = -1;

/** Gives the search for the old rows that alone have one of a new row's values, or else all of its traits but one. */
export function indexRows(olds: Row[]): (row: Row) => Row[] {
  const byTrait = fileRows(olds, ({ traits }) => traits);
  let byOutline: typeof byTrait | undefined;

  return (row) => {
    const found: Row[] = [];
    const take = (old: Row | undefined): void => {
      if (old && found.length < MAX_CANDIDATES && !found.includes(old)) found.push(old);
    };
    if (row.id) take(byTrait(row.id));
    for (const trait of row.traits) if (isValue(trait)) take(byTrait(trait));
    // No one trait is rare, as with the cells of a grid. With two, each is all the traits but one.
    if (found.length || row.traits.length < 3) return found;
    byOutline ??= fileRows(olds, outlinesOf);
    for (const outline of outlinesOf(row)) take(byOutline(outline));
    return found;
  };
}

/** A number for all of a row's traits, and one for each way of leaving one out. */
function outlinesOf({ traits }: Row): number[] {
  const sum = traits.reduce((total, trait) => (total + trait) | 0, 0);
  return [sum, ...traits.map((trait) => (sum - trait) | 0)];
}

/** Files rows under their hashes, and gives the search for the only row with one. A Map would take three times as long. */
function fileRows(rows: Row[], hashesOf: (row: Row) => number[]): (hash: number) => Row | undefined {
  const count = rows.reduce((total, { traits }) => total + traits.length + 1, 1);
  const size = 4 << (32 - Math.clz32(count));
  // Open addressing. Each hash is followed by its row's position, counted from 1.
  const table = new Int32Array(size);
  const slotOf = (hash: number): number => {
    let slot = (hash >> 1) & (size - 2);
    while (table[slot + 1] && table[slot] !== hash) slot = (slot + 2) & (size - 2);
    return slot;
  };
  rows.forEach((row, position) => {
    for (const hash of hashesOf(row)) {
      const slot = slotOf(hash);
      table[slot] = hash;
      table[slot + 1] = table[slot + 1] ? SEVERAL : position + 1;
    }
  });
  return (hash) => {
    const position = table[slotOf(hash) + 1];
    return position > 0 ? rows[position - 1] : undefined;
  };
}
