import { hasRules, withRules, ensure } from '../../../runtime/src/for-compiler.js';
import type { Shape } from '../shapes/shape.js';
import { dynamicUses, markGuarded } from './layout/analysis.js';
import { markTables } from './layout/budget.js';
import type { Slot } from './layout/layout.js';
import { Lowering } from './layout/lower.js';
import { Output } from './output/output.js';
import type { DynamicUse, Emitted, RoutineRequest, UniqueName } from '../contract/request.js';
import { entryRoutine } from './routines/entries.js';

/** Writes the routines that one module asks for. */
export function emit(shapes: Shape[], requests: RoutineRequest[], uniqueName: UniqueName): Emitted {
  const lowering = new Lowering(shapes);
  const types = requests.map(({ shape }) => lowering.lower(shape));
  markGuarded(types.flatMap((type) => type.forms ?? []));

  const ruled = new Map<string, Slot>();
  const roots = requests.map(({ shape, rules }, index) =>
    hasRules(rules)
      ? ensure(ruled, JSON.stringify([shape, rules]), () => withRules(types[index], rules))
      : types[index],
  );

  markTables(roots);

  const output = new Output(roots, uniqueName);
  const uses = new Map<Slot, DynamicUse[]>();
  const entries = requests.map(({ routine, usage }, index) => ({
    name: entryRoutine(output, routine, roots[index], usage),
    dynamic: ensure(uses, roots[index], () => dynamicUses(roots[index])),
  }));
  return { ...output.finish(), entries };
}
