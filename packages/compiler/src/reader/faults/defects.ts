import type { Defect } from '../../contract/description.js';
import { positionsOutside } from './positions.js';
import type { Walked } from '../describe/walk.js';

/** The defects of a type that no `ignore` rule hides, each with the shortest way to it. */
export function defectsOf(walked: Walked, ignored: readonly string[] = []): Map<Defect, string> {
  const defects = new Map<Defect, string>();
  if (![...walked.reached.values()].some(({ defect }) => defect)) return defects;
  for (const { id, path } of positionsOutside(walked, [...ignored])) {
    const { defect } = walked.reached.get(id)!;
    if (defect && !defects.has(defect)) defects.set(defect, path);
  }
  return defects;
}
