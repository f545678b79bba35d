import { allOf, defined } from '../algebra/operations.js';
import { quote } from '../apply/failures.js';
import { DeepError } from '../errors/deep-error.js';
import { checkPatch } from '../formats/check.js';
import { mayBeIndex, parsePointer } from '../patch/pointer.js';
import type { Condition, Operation, Patch } from '../patch/types.js';
import { holdersIn } from '../values/reach.js';
import { type Composition, join } from './join.js';
import { createNode } from './tree.js';
import { operationOf } from './values.js';

/**
 * One patch with the effect of several in turn. It needs no value, and can be reversed if they all can. The result is
 * strict if any of them is. The guard of a patch that comes after some operations becomes a `test`.
 */
export function compose<T>(patches: readonly Patch<T>[]): Patch<T> {
  if (!Array.isArray(patches))
    throw new DeepError('INVALID_PATCH', 'compose takes a list of patches: compose([a, b])');
  for (const patch of patches) checkPatch(patch, { allowRegex: true });
  const [strict, cyclic] = (['strict', 'cyclic'] as const).map(
    (flag) => patches.some((patch) => patch[flag]) || undefined,
  );

  if (patches.filter(({ ops }) => ops.length).length > 1) patches.forEach(refuseBackLinks);

  const composition: Composition = { entries: [], top: createNode(), strict: !!strict };
  const guards: Condition<T>[] = [];
  for (const [index, patch] of patches.entries()) {
    if (patch.guard && composition.entries.length) join(composition, failingUnless(patch.guard, index));
    else if (patch.guard) guards.push(patch.guard);
    for (const operation of patch.ops) {
      // In data with cycles, different paths may lead to one place.
      if (cyclic) composition.top = createNode();
      join(composition, operation);
    }
  }
  const ops = composition.entries.flatMap((entry) => operationOf(entry) ?? []);
  return defined({ ops, guard: allOf(guards), strict, cyclic });
}

/** `apply` knows the copy of a parent in a value by its being equal to the real one, which another patch may change. */
function refuseBackLinks<T>({ ops, cyclic }: Patch<T>, index: number): void {
  for (const { path, value, old } of cyclic ? (ops as Operation[]) : []) {
    const name = parsePointer(path).at(-1);
    if (name === undefined) continue;
    const isLikeItsPlace = ([holder, held]: [unknown, string]): boolean =>
      Array.isArray(holder) ? mayBeIndex(name) : held === name;
    if (![value, old].some((side) => holdersIn(side).get(side)?.some(isLikeItsPlace))) continue;
    throw new DeepError(
      'INVALID_PATCH',
      `patch ${index} has a value at ${quote(path)} that points back to its parent: apply the patches in turn, or use diff(first, last)`,
    );
  }
}

/** A test that no value passes, made only if a guard doesn't hold. */
function failingUnless<T>(guard: Condition<T>, index: number): Operation<T> {
  return { op: 'test', path: '', value: `the guard of patch ${index} holds`, unless: guard };
}
