import type { UniqueName } from '../../contract/request.js';

/** A value that generated code holds: a schema, a form, a pattern or a list. */
export interface Constant {
  /** The name that it would like, if it gets one. */
  wish: string;
  name?: string;
  /** The constants that it refers to, once for each reference. */
  needs?(): Constant[];
  /** Whether it can put off its references until they are read, which is what breaks a cycle. */
  canDefer?: boolean;
  /** Its expression, given those of the constants that it needs. An import has none. */
  print?(refer: (need: Constant) => string, defers: boolean): string;
}

/** How deep constants are written inside each other, so that no tool's stack overflows on a deep type. */
const MAX_NESTING = 12;

/** The constants in an order in which they can be declared, and those that must defer to make it so. */
interface Order {
  needs: Map<Constant, Constant[]>;
  deferring: Set<Constant>;
}

/** The name of a constant, which is then declared on its own. */
export function nameOf(constant: Constant, uniqueName: UniqueName): string {
  return (constant.name ??= uniqueName(constant.wish));
}

/**
 * Declares some constants and all that they need. One that is referred to only once is written in place,
 * since in a large schema the names would be a third of the compressed bytes.
 */
export function declare(roots: Constant[], uniqueName: UniqueName): string {
  const { needs, deferring } = orderOf(roots);
  const referred = new Set<Constant>();
  for (const [constant, itsNeeds] of needs) {
    for (const need of itsNeeds) {
      if (referred.has(need) || deferring.has(constant)) nameOf(need, uniqueName);
      referred.add(need);
    }
  }

  const declarations: string[] = [];
  const inPlace = new Map<Constant, { text: string; nesting: number }>();
  for (const [constant, itsNeeds] of needs) {
    if (!constant.print) continue;
    const text = constant.print((need) => need.name ?? inPlace.get(need)!.text, deferring.has(constant));
    const nesting = itsNeeds.reduce((most, need) => Math.max(most, inPlace.get(need)?.nesting ?? 0), 0) + 1;
    if (!constant.name && nesting < MAX_NESTING) inPlace.set(constant, { text, nesting });
    else declarations.push(`const ${nameOf(constant, uniqueName)} = ${text};`);
  }
  return declarations.join('\n');
}

/** A depth-first search with its own stack, since types can be deeper than the real one. */
function orderOf(roots: Constant[]): Order {
  const order: Order = { needs: new Map(), deferring: new Set() };
  const entered = new Map<Constant, Constant[]>();
  const needsOf = (constant: Constant): Constant[] => entered.get(constant) ?? constant.needs?.() ?? [];
  const isBlocked = (constant: Constant): boolean =>
    !constant.canDefer &&
    !order.needs.has(constant) &&
    (entered.has(constant) || needsOf(constant).some(isBlocked));

  const pending = [...roots];
  for (const root of pending) {
    const stack = [{ constant: root, isReady: false }];
    while (stack.length > 0) {
      const { constant, isReady } = stack.pop()!;
      if (order.needs.has(constant)) continue;
      const needs = needsOf(constant);
      if (isReady) order.needs.set(constant, needs);
      else if (constant.canDefer && (entered.has(constant) || needs.some(isBlocked))) {
        order.needs.set(constant, needs);
        order.deferring.add(constant);
        pending.push(...needs);
      } else {
        entered.set(constant, needs);
        stack.push({ constant, isReady: true });
        for (const need of needs.toReversed()) stack.push({ constant: need, isReady: false });
      }
    }
  }
  return order;
}
