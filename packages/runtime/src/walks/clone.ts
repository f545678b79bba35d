import { DeepError } from '../errors/deep-error.js';
import { formatPointer } from '../patch/pointer.js';
import type { Copying, Schema } from '../schema/schema.js';
import type { CloneOptions } from '../patch/types.js';
import { endWalk } from '../values/depth.js';
import { asGraph, retryAsGraph } from '../values/graph.js';
import { reach } from '../values/reach.js';
import { tagOf } from '../values/tag.js';
import { copy } from './copy.js';

/** Clones a value of one type, which the routine knows. */
export type CloneRoutine = (value: unknown, depth: number) => unknown;

/** How `clone` copies: undeclared properties are carried over as they are. */
export const CLONING: Copying = { undeclared: (value) => value };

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
  const ways = reach(root);
  const segments: string[] = [];
  for (let way = ways.get(value); way; way = ways.get(way[0])) segments.unshift(way[1]);
  throw new DeepError(
    'UNSUPPORTED_VALUE',
    `the ${tagOf(value)} at "${formatPointer(segments)}" can't be copied`,
  );
}

/** Clones a part of a value for which a routine has no code of its own. */
export function cloneBy(schema: Schema, value: unknown, depth = 0): unknown {
  return copy(schema, value, depth, CLONING);
}
