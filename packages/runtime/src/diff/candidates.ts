// Which old rows are worth comparing with a new one. There are only a few for each, which keeps the work linear.
import { ensure } from '../values/graph.js';
import type { Row } from './likeness.js';

/** A trait that more old rows have than this doesn't single any out. */
const FEW = 3;

/** The most old rows that one new row is compared with for their traits. */
const MAX_CANDIDATES = 8;

/** Files the old rows under their traits, and gives the search among them. */
export function indexRows(olds: Row[]): (row: Row) => Set<Row> {
  for (const old of olds) for (const { holders } of old.traits) if (holders.length <= FEW) holders.push(old);
  let byOutline: Map<number, Row[]> | undefined;

  return (row) => {
    const found = new Set<Row>();
    const take = (holders: Row[] | undefined): void => {
      if (!holders || holders.length > FEW || found.size >= MAX_CANDIDATES) return;
      for (const holder of holders) found.add(holder);
    };
    take(row.id?.holders);
    for (const { holders } of row.traits) take(holders);
    if (found.size || olds.length <= FEW) return found;
    // No one trait is rare, as with the cells of a grid. All but one together may be.
    byOutline ??= fileByOutline(olds);
    for (const outline of outlinesOf(row)) take(byOutline.get(outline));
    return found;
  };
}

function fileByOutline(olds: Row[]): Map<number, Row[]> {
  const byOutline = new Map<number, Row[]>();
  for (const old of olds)
    for (const outline of outlinesOf(old)) ensure(byOutline, outline, () => []).push(old);
  return byOutline;
}

/** A number for all of a row's traits, and one for each way of leaving one out. */
function outlinesOf({ traits }: Row): number[] {
  const sum = traits.reduce((total, { hash }) => total + hash, 0);
  return [sum, ...traits.map(({ hash }) => sum - hash)];
}
