import { ensure } from '../values/graph.js';
import type { Claim } from './claims.js';

/** For each mark, the kept edits that leave it and those that avoid it. */
export type ClaimIndex = Map<string, { marks: Set<Claim>; avoids: Set<Claim> }>;

/** Files an edit under its marks, or takes it out again. */
export function fileClaim(index: ClaimIndex, claim: Claim, action: 'add' | 'delete'): void {
  for (const role of ['marks', 'avoids'] as const) {
    for (const mark of claim[role])
      ensure(index, mark, () => ({ marks: new Set<Claim>(), avoids: new Set<Claim>() }))[role][action](claim);
  }
}

/** Groups each seed with the edits that it clashes with, directly or through others, in the patches' order. */
export function groupsOf(seeds: Claim[], index: ClaimIndex): Claim[][] {
  // Whole sets count as seen too, so that a mark which many edits share is followed once.
  const seen = new Set<Claim | Set<Claim>>();
  const isNew = (item: Claim | Set<Claim>): boolean => !seen.has(item) && !!seen.add(item);
  const groups: Claim[][] = [];

  for (const seed of seeds) {
    if (!isNew(seed)) continue;
    const group = [seed];
    for (const { marks, avoids } of group) {
      const rivals = [
        ...marks.map((mark) => index.get(mark)!.avoids),
        ...avoids.map((mark) => index.get(mark)!.marks),
      ];
      for (const claims of rivals.filter(isNew))
        for (const claim of claims) if (isNew(claim)) group.push(claim);
    }
    groups.push(group.sort(inOrder));
  }
  return groups;
}

/** Orders edits by patch, within it by operation, and within a `text` by place. */
export function inOrder(a: Claim, b: Claim): number {
  return a.patch - b.patch || a.index - b.index || (a.text?.at ?? 0) - (b.text?.at ?? 0);
}
