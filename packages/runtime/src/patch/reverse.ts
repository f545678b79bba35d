import { DeepError } from '../errors.js';
import { formatPointer, parsePointer } from '../pointer.js';
import type { Condition, Operation, Patch } from '../types.js';
import { defined, isBelow, keyAt, looksLikeIndex, writes } from './operations.js';

/**
 * The patch that undoes `patch`, without its guard and its logs. An `add`, `move` or `copy` without `old` is taken
 * to have overwritten nothing. Throws `NOT_REVERSIBLE` where the patch doesn't hold enough.
 */
export function reverse<T>({ ops, strict, cyclic }: Patch<T>): Patch<T> {
  return defined({ ops: ops.map(undo).reverse().flat(), strict, cyclic });
}

function undo(operation: Operation, index: number): Operation | Operation[] {
  const { op, path, value, old, from, keys, fromKeys } = operation;
  const hasOld = 'old' in operation;
  const place = defined({ path, keys });

  function refuse(reason: string): never {
    throw new DeepError('NOT_REVERSIBLE', `operation ${index} (${op} ${JSON.stringify(path)}): ${reason}`);
  }

  // Undoing passes through the same states, so a test holds where it held before.
  if (!writes(operation)) return op === 'test' ? operation : [];
  if (operation.if || operation.unless) refuse('it has a condition, so it may not have run');

  if (op === 'remove' || op === 'replace') {
    if (hasOld) {
      return op === 'remove' ? { op: 'add', ...place, value: old } : { op, ...place, value: old, old: value };
    }
    // What undoes a copy remembers the source, so that it can be undone in its turn.
    if (from !== undefined) return defined({ op: 'copy', ...place, from, fromKeys, old: value });
  }

  const overwritesForSure = !path || (op === 'move' && isBelow(from!, path));
  if (op === 'move' && from === path) return operation;
  if (!hasOld && (op === 'remove' || op === 'replace' || overwritesForSure)) {
    refuse('it has no "old" value to restore');
  }
  if (!hasOld && path.endsWith('/-') && !keyAt(keys, parsePointer(path).length - 1)) {
    refuse('"-" does not say which index the element got');
  }

  if (op === 'add') {
    return hasOld
      ? { op: 'replace', ...place, value: old, old: value }
      : { op: 'remove', ...place, old: value };
  }
  const source = defined({ from, fromKeys });
  const restore: Operation = { op: 'replace', ...place, value: old };
  if (op === 'copy') return hasOld ? { ...restore, ...source } : { op: 'remove', ...place, ...source };
  if (overwritesForSure) return restore;

  const back = defined({ from: path, path: from!, keys: fromKeys, fromKeys: keys });
  // Copying back, not moving, leaves no moment at which a required property is missing.
  return hasOld ? [{ op: 'copy', ...back }, ...afterReturn({ ...restore, ...source })] : { op, ...back };
}

/** Aims an operation at its target once a value is back at `from`, which in an array shifts later elements. */
function afterReturn(operation: Operation): Operation[] {
  const segments = parsePointer(operation.path);
  const parent = parsePointer(operation.from!);
  const index = parent.pop()!;
  const depth = parent.length;
  const isArray: Condition<unknown> = { op: 'isType', path: formatPointer(parent), value: 'array' };
  const mayShift =
    isBelow(operation.path, isArray.path) &&
    segments.length > depth + 1 &&
    [index, segments[depth]].every(looksLikeIndex) &&
    +segments[depth] >= +index;
  if (!mayShift) return [operation];

  segments[depth] = `${+segments[depth] + 1}`;
  // Only the target can tell an index from a numeric key.
  return [
    { ...operation, path: formatPointer(segments), if: isArray },
    { ...operation, unless: isArray },
  ];
}
