import type { Operation } from '../../patch/types.js';
import { type Pass, REPLACING, trackCopies } from '../pass.js';
import { areKeys, routeOf, type Step } from '../route.js';
import type { Journal } from './undo.js';

/**
 * A type's route. It follows a path from `target` by direct property access, and performs the operation at its end.
 * It gives the operation's entry for the journal or, where it copies, the copy of `target`; `undefined` declines.
 * `original` is what stood at the position of `target` before the patch.
 */
export type Writer = (target: unknown, original: unknown, step: Step, value: unknown, pass: Pass) => unknown;

const COLON = 58;

/** A path this short leaves room, within the limit on nesting, for any value that a route admits. */
const MAX_PATH_LENGTH = 1000;

/**
 * Offers the operations from the pass's `index` up to `end` to a route, and tells whether it has performed them all.
 * If not, `index` is at the one that it declined, which has changed nothing.
 */
export function takeRoute(
  pass: Pass,
  ops: Operation[],
  end: number,
  write: Writer,
  journal: Journal | undefined,
): boolean {
  let { root, index } = pass;
  const original = pass.isCopying && !pass.isShifted ? root : undefined;
  try {
    for (; index < end; index++) {
      const operation = ops[index];
      const { op, path, keys } = operation;
      const step = operation.if === undefined && operation.unless === undefined ? routeOf(path) : undefined;
      if (step === undefined || path.length > MAX_PATH_LENGTH) break;
      if (op !== 'replace' || keys !== undefined || pass.isStrict) {
        if (!describe(pass, operation, op, keys, step)) break;
      } else if (pass.details !== REPLACING) pass.details = REPLACING;
      pass.index = index;
      const result = write(
        root,
        original,
        step,
        op === 'replace' || op === 'add' ? operation.value : undefined,
        pass,
      );
      if (result === undefined) break;
      if (journal === undefined) root = result;
      else journal[index] = result;
    }
  } catch {
    // The general way will meet the same fault, and report it.
  }
  if (journal === undefined) pass.root = root;
  return (pass.index = index) === end;
}

function describe(
  pass: Pass,
  operation: Operation,
  op: Operation['op'],
  keys: Operation['keys'],
  step: Step,
): boolean {
  const fromKeys = op === 'move' ? operation.fromKeys : undefined;
  const from = op === 'move' && areKeys(fromKeys) ? siblingOf(step, routeOf(operation.from!)) : undefined;
  pass.details = { op, keys, from, fromKeys, old: pass.isStrict ? operation.old : undefined };
  return (
    areKeys(keys) &&
    (op === 'replace' || !!from || ((op === 'add' || op === 'remove') && !operation.unordered))
  );
}

/** Looks a patch over before a route copies for it, since most need less care than some do. */
export function foresee(pass: Pass, ops: Operation[], hasTags: boolean): void {
  if (hasTags) trackCopies(pass);
  for (let index = 0; index < ops.length; index++) {
    const operation = ops[index];
    if (operation?.op === 'replace') continue;
    trackCopies(pass);
    const path = operation?.path;
    // Digits and the dash sort before a colon.
    if (typeof path === 'string' && path.charCodeAt(path.length - 1) >= COLON) pass.reshapes = 1;
  }
}

/** The last step of a move's `from`, if the move stays within one object. */
function siblingOf(step: Step, source: Step | undefined): Step | undefined {
  for (; step.next && source?.name === step.name; step = step.next) source = source.next;
  return step.next || source?.next ? undefined : source;
}
