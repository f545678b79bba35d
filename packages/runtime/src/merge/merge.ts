import { DeepError } from '../errors/deep-error.js';
import { checkPatch } from '../formats/check.js';
import { allOf, defined } from '../algebra/operations.js';
import type { Patch } from '../patch/types.js';
import { claimsOf, findShifts, type Claim } from './claims.js';
import { areIdentical, settle, type Conflict, type ConflictResolution } from './conflict.js';
import { readEdits, writeEdit, type Edit } from './edits.js';
import { fileClaim, groupsOf, inOrder, type ClaimIndex } from './groups.js';
import { createList, type List } from './list.js';
import { createSurveyor } from './survey.js';
import { joinTexts, splitTexts } from './text.js';

/** The options of `merge`. */
export interface MergeOptions<T> {
  /** The value that the patches were made from. It tells an array's index from a record's numeric key. */
  base?: T;
  /** Decides each conflict. By default the later patch wins. */
  resolve?: (conflict: Conflict<T>) => ConflictResolution;
}

/** What `merge` returns. */
export interface Merged<T> {
  /** The changes of all the patches, for the same base. */
  patch: Patch<T>;
  /** Every conflict, however it was decided. */
  conflicts: Conflict<T>[];
}

/**
 * Combines patches that were made from one base. Independent changes all survive, with their indexes adjusted, and
 * identical ones count once. The result has every patch's guard, and is strict if any of them is.
 */
export function merge<T>(patches: readonly Patch<T>[], options?: MergeOptions<NoInfer<T>>): Merged<T> {
  if (!Array.isArray(patches))
    throw new DeepError('INVALID_PATCH', 'merge takes a list of patches: merge([a, b])');
  for (const patch of patches) checkPatch(patch, { allowRegex: true });
  const edits = splitTexts(readPatches(patches, options?.base));

  const conflicts: Conflict<T>[] = [];
  const kept = chooseEdits<T>(edits, (conflict) => {
    conflicts.push(conflict);
    return options?.resolve?.(conflict);
  });

  const ops = joinTexts(kept.sort((a, b) => +b.early - +a.early || inOrder(a, b))).map(writeEdit);
  const guard = allOf<T>(patches.flatMap((patch) => patch.guard ?? []));
  const any = (flag: 'strict' | 'cyclic'): true | undefined =>
    patches.some((patch) => patch[flag]) || undefined;
  return { patch: defined({ ops, guard, strict: any('strict'), cyclic: any('cyclic') }), conflicts };
}

/** The edits of each patch, from the latest patch to the first. */
function readPatches<T>(patches: readonly Patch<T>[], base: unknown): Edit[][] {
  const lists = new Map<string, List>();
  const latestFirst = [...patches.entries()].reverse();
  const survey = base === undefined ? undefined : createSurveyor(base);
  for (;;) {
    const known = lists.size;
    for (const identity of lists.keys()) lists.set(identity, createList());
    const edits = latestFirst.map(([index, { ops }]) => readEdits(ops, index, lists, survey?.(ops, index)));
    // Without a base, one operation can reveal an array that others have already passed through.
    if (base !== undefined || lists.size === known) return edits;
  }
}

/** Going from the latest patch, an edit loses only to one that is itself kept. */
function chooseEdits<T>(edits: Edit[][], resolve: (conflict: Conflict<T>) => ConflictResolution): Claim[] {
  const shifts = findShifts(edits.flat());
  const index: ClaimIndex = new Map();
  const kept = new Set<Claim>();

  function keep(claim: Claim): void {
    if (!kept.has(claim)) fileClaim(index, claim, 'add');
    kept.add(claim);
  }

  for (const patchEdits of edits) {
    const claims = claimsOf(patchEdits, shifts);
    claims.forEach(keep);
    for (const group of groupsOf(claims, index)) {
      const earlier = group.filter(({ patch }) => patch === group[0].patch);
      const later = group.slice(earlier.length);
      if (!later.length) continue;
      const winners = new Set(areIdentical(earlier, later) ? earlier : settle(earlier, later, resolve));
      winners.forEach(keep);
      for (const claim of group)
        if (!winners.has(claim) && kept.delete(claim)) fileClaim(index, claim, 'delete');
    }
  }
  return [...kept];
}
