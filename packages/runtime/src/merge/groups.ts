import type { Claim } from './claims.js';

/** For each mark, the edits that leave it and those that avoid it. */
export type ClaimIndex = Map<string, { marks: Claim[]; avoids: Claim[] }>;

/** Files an edit under its marks. */
export function addClaim(index: ClaimIndex, claim: Claim): void {
  for (const role of ['marks', 'avoids'] as const) {
    for (const mark of claim[role]) {
      if (!index.has(mark)) index.set(mark, { marks: [], avoids: [] });
      index.get(mark)![role].push(claim);
    }
  }
}

/** Groups each seed with the `kept` edits that it clashes with, directly or through others, in the patches' order. */
export function groupsOf(seeds: Claim[], index: ClaimIndex, kept: Set<Claim>): Claim[][] {
  // Whole lists count as seen too, so that a mark which many edits share is followed once.
  const seen = new Set<Claim | Claim[]>();
  const isNew = (item: Claim | Claim[]): boolean => !seen.has(item) && !!seen.add(item);
  const groups: Claim[][] = [];

  for (const seed of seeds) {
    if (!isNew(seed)) continue;
    const group = [seed];
    for (const { marks, avoids } of group) {
      const rivals = [
        ...marks.map((mark) => index.get(mark)!.avoids),
        ...avoids.map((mark) => index.get(mark)!.marks),
      ];
      for (const claim of rivals.filter(isNew).flat()) if (kept.has(claim) && isNew(claim)) group.push(claim);
    }
    groups.push(group.sort(inOrder));
  }
  return groups;
}

/** Orders edits by patch, and within it by operation. */
export function inOrder(a: Claim, b: Claim): number {
  return a.patch - b.patch || a.index - b.index;
}
