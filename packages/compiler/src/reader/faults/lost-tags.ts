import type { Node } from 'typescript/ast';
import type { Rules } from '../../../../runtime/src/index.js';
import { faults, type Fault } from '../../diagnostics/catalogue.js';
import { advance } from '../../shapes/pointers.js';
import { takesEffect } from '../../shapes/placed-tags.js';
import type { View } from '../../typescript/view.js';
import type { Loss } from './loss.js';
import { positionsOutside } from './positions.js';
import { findRewritten } from './rewritten-tags.js';
import { findUnseen } from './unseen-tags.js';
import { findUntraced } from './untraced-tags.js';
import type { Walked } from '../describe/walk.js';

/** The tags that don't reach a type, where no rule stands in for them. `origins` are the nodes that give the type. */
export function lostTagsOf(
  view: View,
  origins: Node[],
  walked: Walked,
  rules: Rules = {},
): { warnings: Fault[]; files: string[] } {
  const searches = [
    view.memo(findUnseen, walked),
    findUntraced(view, origins, walked),
    view.memo(findRewritten, walked),
  ];
  const warnings = new Map<string, Fault>();
  for (const loss of searches.flatMap(({ losses }) => losses)) {
    // Where a type lies at several paths, the next is told once the first has its rule.
    const subject = `${loss.tag} ${loss.name} ${loss.id}`;
    const warning = !warnings.has(subject) && warningFor(loss, walked, rules);
    if (warning) warnings.set(subject, warning);
  }
  return {
    warnings: [...warnings.values()],
    files: searches.flatMap(({ files }) => files),
  };
}

function warningFor({ tag, name, id, paths, cause }: Loss, walked: Walked, rules: Rules): Fault | undefined {
  const standIns = [...(rules.ignore ?? []), ...(tag === 'key' ? keyPointers(rules) : (rules[tag] ?? []))];
  const uncovered = positionsOutside(walked, standIns)
    .filter((at) => at.id === id && paths.every((path) => !advance(at.pointers, path).includes('')))
    .map((at) => at.path + paths[0]);
  const pointer = uncovered.find((path) => takesEffect({ tag, path }));
  return pointer === undefined ? undefined : faults.lostTag(tag, name, walked.text, pointer, cause);
}

/** An array that a rule gives any key needs no tag on its elements. */
function keyPointers({ keys = {} }: Rules): string[] {
  return Object.keys(keys).map((array) => `${array}/*`);
}
