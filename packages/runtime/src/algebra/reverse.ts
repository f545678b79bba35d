import { DeepError } from '../errors/deep-error.js';
import { parsePointer } from '../patch/pointer.js';
import type { Condition, Operation, Patch, SegmentKey } from '../patch/types.js';
import { reverseEdits } from '../text/changes.js';
import { appends, beforeMove, defined, isBelow, writes } from './operations.js';

/**
 * The patch that undoes `patch`, without its guard and its logs. An `add`, `move` or `copy` without `old` is taken
 * to have overwritten nothing. Throws `NOT_REVERSIBLE` where the patch doesn't hold enough.
 */
export function reverse<T>({ ops, strict, cyclic }: Patch<T>): Patch<T> {
  return defined({ ops: ops.map(undo).reverse().flat(), strict, cyclic });
}

function undo(operation: Operation, index: number): Operation | Operation[] {
  const { op, path, value, old, from, keys, fromKeys } = operation;
  // Undoing passes through the same states, so a test holds where it held before.
  if (op === 'test' || (op === 'move' && from === path)) return operation;
  if (!writes(operation)) return [];
  const obstacle = obstacleTo(operation);
  if (obstacle) {
    throw new DeepError('NOT_REVERSIBLE', `operation ${index} (${op} ${JSON.stringify(path)}): ${obstacle}`);
  }

  if (op === 'text') return defined({ op, path, edits: reverseEdits(operation.edits!), keys });

  const hasOld = 'old' in operation;
  const place = defined({ path, keys, unordered: operation.unordered });
  const source = defined({ from, fromKeys });
  const restore: Operation = { op: 'replace', ...place, value: old };
  // What undoes a copy remembers the source, so that it can be undone in its turn.
  if (op === 'copy') return { ...(hasOld ? restore : { op: 'remove', ...place }), ...source };
  if (op === 'add') return hasOld ? { ...restore, old: value } : { op: 'remove', ...place, old: value };
  if (op !== 'move') {
    if (!hasOld)
      return defined({ op: 'copy', ...place, ...withDashNamed(path, keys), ...source, old: value });
    return op === 'remove'
      ? { ...restore, op: 'add', ...withDashNamed(path, keys) }
      : { ...restore, old: value };
  }

  if (isBelow(from!, path)) return restore;
  const back = defined({ from: path, path: from!, ...withDashNamed(from!, fromKeys), fromKeys: keys });
  // Copying back, not moving, leaves no moment at which a required property is missing.
  return hasOld ? [{ op: 'copy', ...back }, ...afterReturn({ ...restore, ...source })] : { op, ...back };
}

function obstacleTo(operation: Operation): string | undefined {
  const { op, path, from } = operation;
  if (operation.if || operation.unless) return 'it has a condition, so it may not have run';
  if ('old' in operation || op === 'text') return;
  const overwrites =
    op === 'remove' || op === 'replace'
      ? from === undefined
      : !path || (op === 'move' && isBelow(from!, path));
  if (overwrites) return 'it has no "old" value to restore';
  if (appends(operation)) return '"-" does not tell the index';
}

/** The keys for an addition at a path where a value has stood. A last `-` is then a name, and must not read as an append. */
function withDashNamed(path: string, keys: SegmentKey[] | undefined): Pick<Operation, 'keys'> {
  if (!appends({ op: 'add', path, keys })) return defined({ keys });
  return { keys: [...(keys ?? []), { at: parsePointer(path).length - 1, is: '-' }] };
}

/** Aims an operation at its target once a value is back at `from`, which in an array shifts later elements. */
function afterReturn(operation: Operation): Operation[] {
  const shifted = beforeMove(operation.from!, operation.path);
  if (!shifted) return [operation];
  // Only the target can tell an index from a numeric key.
  const isArray: Condition<unknown> = { op: 'isType', path: shifted.array, value: 'array' };
  return [
    { ...operation, path: shifted.path, if: isArray },
    { ...operation, unless: isArray },
  ];
}
