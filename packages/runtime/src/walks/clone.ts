import { DeepError } from '../errors/deep-error.js';
import type { Copying, Schema } from '../schema/schema.js';
import type { CloneOptions } from '../patch/types.js';
import { endWalk } from '../values/depth.js';
import { asGraph, retryAsGraph } from '../values/graph.js';
import { cloneMisfit } from '../values/instances.js';
import { pathTo } from '../values/reach.js';
import { classNameOf } from '../values/tag.js';
import { copy } from './copy.js';

/** Clones a value of one type, which the routine knows. */
export type CloneRoutine = (value: unknown, depth: number) => unknown;

/** How `clone` copies: undeclared properties are carried over as they are. */
export const CLONING: Copying = { undeclared: (value) => value, isClone: true };

/** A routine shares an object that belies its type, and so does a walk that stands in for one. */
const AS_COMPILED: Copying = { undeclared: (value) => value, isClone: true, stray: cloneMisfit };

/**
 * Clones a whole value. `routine` is tried first, if there is one. Without it, or if the value has a cycle,
 * shared references stay shared.
 */
export function cloneWith(
  schema: Schema,
  value: unknown,
  options?: CloneOptions,
  routine?: CloneRoutine,
): unknown {
  const unsupported = options?.unsupported ?? 'share';
  if (!routine || unsupported !== 'share') {
    return asGraph((depth) => copy(schema, value, depth, copyingFor(unsupported, value)));
  }
  try {
    return routine(value, 0);
  } catch (error) {
    return retryAsGraph(error, (depth) => copy(schema, value, depth, CLONING));
  } finally {
    endWalk();
  }
}

function copyingFor(unsupported: string, root: unknown): Copying {
  if (unsupported === 'share') return CLONING;
  if (unsupported === 'skip') return { ...CLONING, unsupported: () => undefined };
  if (unsupported === 'throw') return { ...CLONING, unsupported: (value) => refuseToCopy(root, value) };
  throw new DeepError('INVALID_OPTIONS', '"unsupported" must be "share", "skip" or "throw"');
}

function refuseToCopy(root: unknown, value: unknown): never {
  const name = classNameOf(value as object);
  const mend = typeof value === 'function' ? '' : `: call register(${name}, { clone, equal })`;
  throw new DeepError('UNSUPPORTED_VALUE', `the ${name} at "${pathTo(value, root)}" can't be copied${mend}`);
}

/** Clones a part of a value for which a routine has no code of its own. */
export function cloneBy(schema: Schema, value: unknown, depth = 0): unknown {
  return copy(schema, value, depth, AS_COMPILED);
}
