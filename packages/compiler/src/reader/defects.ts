import type { ShapeId } from '../shapes/shape.js';
import { edgesOf } from '../shapes/edges.js';
import type { Defect } from '../contract/description.js';
import type { Walked } from './walk.js';

/** What is left of each `ignore` rule after one step of a path. An empty rule has been met. */
function advance(rules: string[], step: string): string[] {
  if (step === '') return rules;
  return rules.flatMap((rule) => {
    const [first] = /^\/[^/]*/.exec(rule) ?? [''];
    return first === step || first === '/*' ? [rule.slice(first.length)] : [];
  });
}

/** The defects of a type that no `ignore` rule hides, each with the shortest way to it. */
export function defectsOf({ reached }: Walked, ignored: readonly string[] = []): Map<Defect, string> {
  const defects = new Map<Defect, string>();
  if (![...reached.values()].some(({ defect }) => defect)) return defects;
  const [root] = reached.keys();
  const states = new Map<string, { id: ShapeId; path: string; rules: string[] }>();
  const visit = (id: ShapeId, path: string, rules: string[]): void => {
    const key = JSON.stringify([id, rules]);
    if (!rules.includes('') && !states.has(key)) states.set(key, { id, path, rules });
  };
  visit(root, '', [...ignored]);
  for (const { id, path, rules } of states.values()) {
    const { shape, defect } = reached.get(id)!;
    if (defect && !defects.has(defect)) defects.set(defect, path);
    for (const edge of edgesOf(shape)) visit(edge.id, path + edge.step, advance(rules, edge.step));
  }
  return defects;
}
