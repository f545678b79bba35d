import type { Type } from 'typescript/sync';
import type { Shape, ShapeId } from '../../shapes/shape.js';
import { deduplicate } from '../../shapes/deduplicate.js';
import { collect, edgesOf, type ShapeTable } from '../../shapes/edges.js';
import { allowNullEverywhere } from '../../shapes/nullable.js';
import { describe } from './describe.js';
import type { Description } from '../../contract/description.js';
import { factsOf } from '../members/facts.js';
import type { View } from '../../typescript/view.js';

/** A type, and everything that it leads to. */
export interface Walked {
  /** The type as TypeScript prints it. */
  text: string;
  table: ShapeTable;
  /** The descriptions that the table was made from, by `View.refer`'s ids. */
  reached: Map<ShapeId, Description>;
  /** The files that those rest on. */
  files: Set<string>;
}

// `interface Nest<T> { next: Nest<T[]> }` leads to new types for ever, while `DeepPartial<Huge>` only seems to.
// A generic type counts as endless once it is nested in itself this deep, or this often.
const MAX_NESTING = 32;
const MAX_NESTED_INSTANCES = 3000;
/** How deep an endless type is compiled. The dynamic engine takes over from there. */
const ENDLESS_NESTING = 2;

const CUT: Description = { shape: { kind: 'dynamic', reason: 'a generic type that expands without end' } };

/** Turns a type into shapes. */
export function walk(view: View, type: Type): Walked {
  const root = view.refer(type);
  const endless = new Set<string>();
  let reached: Map<ShapeId, Description> | undefined;
  while (!reached) reached = reach(view, root, endless);

  const table = deduplicate(collect([root], (id) => reached.get(id)?.shape as Shape));
  const { strict = true, strictNullChecks = strict } = view.program.getCompilerOptions();
  return {
    text: view.checker.typeToString(type),
    table: strictNullChecks ? table : deduplicate(allowNullEverywhere(table)),
    reached,
    files: new Set([...reached.values()].flatMap(({ files }) => files ?? [])),
  };
}

/** A type on the shortest way from the root. */
interface Step {
  id: ShapeId;
  from?: Step;
}

/** Describes what a type leads to, level by level. On finding a generic type to be endless, it notes that and gives up. */
function reach(view: View, root: ShapeId, endless: Set<string>): Map<ShapeId, Description> | undefined {
  const reached = new Map<ShapeId, Description>();
  const seen = new Set([root]);
  const nestedCounts = new Map<string, number>();
  for (let level: Step[] = [{ id: root }]; level.length > 0;) {
    describeAll(view, level);
    const next: Step[] = [];
    for (const step of level) {
      let description = view.descriptions.get(step.id) as Description;
      const { generic } = description;
      const nesting = nestingOf(view, step);
      if (generic && nesting >= ENDLESS_NESTING) {
        const count = (nestedCounts.get(generic) ?? 0) + 1;
        nestedCounts.set(generic, count);
        if (endless.has(generic)) description = CUT;
        else if (nesting > MAX_NESTING || count > MAX_NESTED_INSTANCES) return void endless.add(generic);
      }
      reached.set(step.id, description);
      for (const { id } of edgesOf(description.shape)) {
        if (!seen.has(id)) next.push({ id, from: step });
        seen.add(id);
      }
    }
    level = next;
  }
  return reached;
}

function describeAll(view: View, steps: Step[]): void {
  const ids = steps.map(({ id }) => id).filter((id) => !view.descriptions.has(id));
  const facts = view.api.batch(...ids.map((id) => factsOf(view.checker, view.typeAt(id))));
  ids.forEach((id, index) => view.descriptions.set(id, describe(view, facts[index])));
}

/** How many instances of the same generic type lie on the way to a type. */
function nestingOf({ descriptions }: View, { id, from }: Step): number {
  const { generic, shape } = descriptions.get(id) as Description;
  let nesting = 0;
  for (let step = from; step && generic; step = step.from) {
    const outer = descriptions.get(step.id) as Description;
    // An object between two collections is what expands, if anything does.
    if (shape.kind !== 'object' && outer.shape.kind === 'object') break;
    if (outer.generic === generic) nesting++;
  }
  return nesting;
}
