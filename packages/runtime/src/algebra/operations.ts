import { formatPointer, parsePointer } from '../patch/pointer.js';
import type { Condition, Operation, SegmentKey } from '../patch/types.js';

/** Whether a segment could be an array's index. It could as well be a record's key. */
export function looksLikeIndex(segment: string): boolean {
  return /^(0|[1-9]\d{0,9})$/.test(segment);
}

/** Whether `path` lies strictly below `ancestor`. */
export function isBelow(path: string, ancestor: string): boolean {
  return path.startsWith(`${ancestor}/`);
}

/** Whether an operation changes anything: all but `test` and `log` do. */
export function writes({ op }: Operation): boolean {
  return op !== 'test' && op !== 'log';
}

/** Whether an operation reads a value at `from`. */
export function hasSource({ op }: Operation): boolean {
  return op === 'move' || op === 'copy';
}

/** Whether an operation adds at its path, so that in an array it inserts. */
export function adds(operation: Operation): boolean {
  return operation.op === 'add' || hasSource(operation);
}

/** Whether an operation adds at a last `-` that nothing marks as a name, so that in an array it appends. */
export function appends(operation: Operation): boolean {
  const { path, keys } = operation;
  return adds(operation) && path.endsWith('/-') && !keyAt(keys, path.split('/').length - 2);
}

/** What an operation says about the segment at one position of its path. */
export function keyAt(keys: SegmentKey[] | undefined, position: number): SegmentKey | undefined {
  return keys?.find(({ at }) => at === position);
}

/** Leaves out the members that hold `undefined`, so that the result is the same after a trip through JSON. */
export function defined<T extends object>(members: T): T {
  const result: Partial<T> = {};
  for (const name in members) if (members[name] !== undefined) result[name] = members[name];
  return result as T;
}

/** Joins a condition to an earlier one, if any. The list stays flat, so that no number of them nests too deeply. */
export function joined<T>(
  op: 'and' | 'or',
  earlier: Condition<T> | undefined,
  next: Condition<T>,
): Condition<T> {
  if (!earlier) return next;
  return { op, conditions: [...(earlier.op === op ? earlier.conditions : [earlier]), next] };
}

/** The condition that holds where all of some do, if there are any. */
export function allOf<T>(conditions: Condition<T>[]): Condition<T> | undefined {
  const [first, ...rest] = conditions;
  return rest.length
    ? { op: 'and', conditions: [...(first.op === 'and' ? first.conditions : [first]), ...rest] }
    : first;
}

/**
 * A move's `path` is read once the value has left `from`. If that was an array's element, later elements have shifted:
 * this gives the path of the same place before, and that of the array. It is `undefined` where nothing can shift.
 */
export function beforeMove(from: string, path: string): { path: string; array: string } | undefined {
  const segments = parsePointer(path);
  const parent = parsePointer(from);
  const index = parent.pop() ?? '';
  const depth = parent.length;
  const array = formatPointer(parent);
  const passesThrough = isBelow(path, array) && segments.length > depth + 1;
  if (!passesThrough || ![index, segments[depth]].every(looksLikeIndex) || +segments[depth] < +index) return;
  segments[depth] = `${+segments[depth] + 1}`;
  return { path: formatPointer(segments), array };
}
