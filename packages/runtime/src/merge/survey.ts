import { DeepError } from '../errors.js';
import { apply, clone } from '../dynamic/routines.js';
import { adds, keyAt, looksLikeIndex, writes } from '../patch/operations.js';
import { parsePointer } from '../pointer.js';
import type { Operation, SegmentKey } from '../types.js';
import { keyOf } from '../values/element-key.js';
import { isObject, own } from '../values/fields.js';
import { atomOf, segmentOf } from '../values/key-text.js';
import { mapConditionPaths } from './conditions.js';

/** The array index, if any, that each segment of a path means. */
export type Indexes = (number | undefined)[];

/** What the base tells about one operation. */
export interface Survey {
  /** For `'path'`, `'from'` and each pointer in its conditions. */
  indexes: Map<string, Indexes>;
  /** Whether its conditions let it run. */
  runs: boolean;
}

/** Runs a patch's operations on a copy of the base, and notes what each one meets. */
export function survey(ops: Operation[], base: unknown, patchIndex: number): Survey[] {
  let state = clone(base);
  return ops.map((operation, index) => {
    const indexes = indexesOf(operation, state);
    let runs = !operation.if && !operation.unless;
    try {
      const resolve = runs ? undefined : (): boolean => (runs = true);
      if (writes(operation)) state = apply(state, { ops: [operation] }, { resolve });
    } catch (cause) {
      const place = `patch ${patchIndex}, operation ${index}`;
      throw new DeepError('INVALID_PATCH', `${place}: it doesn't fit the base`, { cause });
    }
    return { indexes, runs };
  });
}

function indexesOf(operation: Operation, state: unknown): Survey['indexes'] {
  const { op, path, from = '', keys, fromKeys } = operation;
  const indexes: Survey['indexes'] = new Map();
  mapConditionPaths(operation, (read) => {
    indexes.set(read, follow(state, read).indexes);
    return read;
  });
  const source = follow(state, from, fromKeys);
  // A move's path is read once the value has left its source.
  const gap = op === 'move' ? source.indexes.at(-1) : undefined;
  const array = source.parent as unknown[];
  const lifted = gap === undefined ? [] : array.splice(gap, 1);
  indexes.set('from', source.indexes).set('path', follow(state, path, keys, adds(operation)).indexes);
  if (lifted.length) array.splice(gap!, 0, lifted[0]);
  return indexes;
}

/** The index that each segment of a path means, and the container of its end. */
function follow(
  root: unknown,
  path: string,
  keys?: SegmentKey[],
  inserts?: boolean,
): { indexes: Indexes; parent: unknown } {
  let parent: unknown;
  let value = root;
  const indexes = parsePointer(path).map((segment, position, { length }) => {
    const key = keyAt(keys, position);
    parent = value;
    const index = Array.isArray(parent)
      ? indexIn(parent, segment, key, inserts && position === length - 1)
      : undefined;
    value = memberOf(parent, `${index ?? segment}`);
    return index;
  });
  return { indexes, parent };
}

function indexIn(array: unknown[], segment: string, key?: SegmentKey, inserts?: boolean): number | undefined {
  if (segment === '-' && inserts) return array.length;
  if (!looksLikeIndex(segment)) return undefined;
  if (key?.by === undefined) return +segment;
  if (inserts) return Math.min(+segment, array.length);
  const hasKey = (element: unknown): boolean => keyOf(element, key.by!) === atomOf(key.is);
  return hasKey(array[+segment]) ? +segment : Math.max(array.findIndex(hasKey), 0);
}

function memberOf(container: unknown, segment: string): unknown {
  if (!(container instanceof Map)) return isObject(container) ? own(container, segment) : undefined;
  return (
    container.get(segment) ??
    container.get(+segment) ??
    [...container].find(([key]) => segmentOf(key) === segment)?.[1]
  );
}
