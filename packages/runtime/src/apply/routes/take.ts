import type { Operation } from '../../patch/types.js';
import { type Pass, revert } from '../pass.js';
import { areKeys, routeOf, type Step } from '../route.js';

/**
 * A type's route. It follows a path from `target` by direct property access, and performs the operation at its end.
 * It gives `target` or its copy, or else a falsy value to decline. `original` is what stood there before the patch.
 */
export type Writer = (target: unknown, original: unknown, step: Step, value: unknown, pass: Pass) => unknown;

/** A path this short leaves room, within the limit on nesting, for any value that a route admits. */
const MAX_PATH_LENGTH = 1000;

/** Offers an operation to a route, and tells whether that has performed it. If not, nothing has changed. */
export function takeRoute(pass: Pass, operation: Operation, write: Writer, original: unknown): boolean {
  const mark = pass.lastWrite;
  try {
    const { op, path } = operation;
    const writes = op === 'replace' || op === 'add';
    const step = path.length < MAX_PATH_LENGTH && isUnconditional(operation) && routeOf(path);
    pass.operation = operation;
    pass.from = step && op === 'move' ? siblingOf(step, operation) : undefined;
    if (!step || !(writes || op === 'remove' || pass.from)) return false;
    const root = write(pass.root, original, step, writes ? operation.value : undefined, pass);
    if (root) pass.root = root;
    return !!root;
  } catch {
    // The general way will meet the same fault, and report it.
    revert(pass.lastWrite, mark);
    pass.lastWrite = mark;
    return false;
  }
}

function isUnconditional(operation: Operation): boolean {
  return (
    operation.if === undefined &&
    operation.unless === undefined &&
    !operation.unordered &&
    areKeys(operation.keys)
  );
}

/** The last step of a move's `from`, if the move stays within one object. */
function siblingOf(step: Step, { from, fromKeys }: Operation): Step | undefined {
  let source = areKeys(fromKeys) ? routeOf(from!) : undefined;
  for (; step.next && source?.name === step.name; step = step.next) source = source.next;
  return step.next || source?.next ? undefined : source;
}
