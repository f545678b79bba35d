import type { Operation } from '../../patch/types.js';
import type { Schema } from '../../schema/schema.js';
import { createPass, type Pass, trackCopies } from '../pass.js';
import { areKeys, routeOf, type Step } from '../route.js';
import { passesPlainly } from './test.js';
import type { Journal } from './undo.js';

/**
 * A type's route. It follows a path from `target` by direct property access, and performs the operation at its end.
 * It gives the operation's entry for the journal or, where it copies, the copy of `target`; `undefined` declines.
 * `original` is what stood at the position of `target` before the patch.
 */
export type Writer = (target: unknown, original: unknown, step: Step, value: unknown, pass: Pass) => unknown;

const COLON = 58;

/** V8 made it cheap to reshape a spread's copy at about the time when it gained `Object.groupBy`. */
const HAS_SLOW_SPREADS = !(/* @__PURE__ */ Object.hasOwn(Object, 'groupBy'));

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
  schema: Schema,
  write: Writer,
  journal: Journal | undefined,
): boolean {
  let { root, index } = pass;
  const original = pass.isCopying && !pass.isShifted ? root : undefined;
  // Once the general way has begun, its own checks follow the last operation.
  const last = pass.made === undefined ? end - 1 : -1;
  try {
    for (; index < end; index++) {
      const operation = ops[(pass.index = index)];
      const { op } = operation;
      if (op === 'test' && passesPlainly(schema, root, operation)) continue;
      const step =
        op === 'replace'
          ? readReplace(pass, operation)
          : op === 'add'
            ? readAdd(pass, operation)
            : readOther(pass, operation, index === last);
      if (step === undefined) break;
      const value = op === 'replace' ? operation.value : op === 'add' ? operation.value : undefined;
      const result = write(root, original, step, value, pass);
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

// Each of these three sets the details of an operation and gives its path, if a route may take it. One function for
// all would meet too many shapes of object, and V8 would then look every property up by its name.

function readReplace(pass: Pass, operation: Operation): Step | undefined {
  const { path, keys } = operation;
  if (operation.if !== undefined || operation.unless !== undefined) return undefined;
  return describe(pass, operation, 'replace', path, keys);
}

function readAdd(pass: Pass, operation: Operation): Step | undefined {
  const isPlain =
    operation.if === undefined && operation.unless === undefined && operation.unordered === undefined;
  return isPlain ? describe(pass, operation, 'add', operation.path, operation.keys) : undefined;
}

function readOther(pass: Pass, operation: Operation, isLast: boolean): Step | undefined {
  const { op, path, keys } = operation;
  if (operation.if !== undefined || operation.unless !== undefined || operation.unordered !== undefined)
    return undefined;
  const step = op === 'remove' || op === 'move' ? describe(pass, operation, op, path, keys) : undefined;
  const { details } = pass;
  if (step === undefined) return undefined;
  details.isFinal = isLast && pass.notes === undefined;
  if (op === 'remove') return step;
  details.from = areKeys((details.fromKeys = operation.fromKeys))
    ? siblingOf(step, routeOf(operation.from!))
    : undefined;
  return details.from && step;
}

function describe(
  pass: Pass,
  operation: Operation,
  op: Operation['op'],
  path: string,
  keys: Operation['keys'],
): Step | undefined {
  pass.details = {
    op,
    keys,
    from: undefined,
    fromKeys: undefined,
    old: pass.isStrict ? operation.old : undefined,
    isFinal: false,
  };
  return keys === undefined || areKeys(keys) ? shortRoute(path) : undefined;
}

/** A plain replacement changes nothing in its pass, so these two serve every patch. */
const IN_PLACE = /* @__PURE__ */ createPass(undefined, false, false);
const COPYING = /* @__PURE__ */ createPass(undefined, true, false);

/**
 * Sends the plain replacements that a patch starts with along a route, and gives their number. Most patches have
 * nothing else, and making a pass for them would add a third to their time. Where `copies` is set, the journal's first
 * entry is the root.
 */
export function replaceLeading(
  root: unknown,
  ops: Operation[],
  write: Writer,
  journal: Journal,
  copies: boolean,
): number {
  let index = 0;
  try {
    for (; index < ops.length; index++) {
      const operation = ops[index];
      if (operation.op !== 'replace' || operation.keys !== undefined) break;
      const step =
        operation.if === undefined && operation.unless === undefined ? shortRoute(operation.path) : undefined;
      if (step === undefined) break;
      const result = copies
        ? write(journal[0], root, step, operation.value, COPYING)
        : write(root, undefined, step, operation.value, IN_PLACE);
      if (result === undefined) break;
      journal[copies ? 0 : index] = result;
    }
  } catch {
    // The operation is offered again, with a pass of its own.
  }
  return index;
}

function shortRoute(path: string): Step | undefined {
  return path.length < MAX_PATH_LENGTH ? routeOf(path) : undefined;
}

/** Looks a patch over before a route copies for it, since most need less care than some do. */
export function foresee(pass: Pass, ops: Operation[], hasTags: boolean): void {
  if (hasTags || pass.isShifted) trackCopies(pass);
  for (let { index } = pass; index < ops.length; index++) {
    const operation = ops[index];
    if (operation?.op === 'replace') continue;
    trackCopies(pass);
    const path = operation?.path;
    // Digits and the dash sort before a colon.
    if (typeof path === 'string' && path.charCodeAt(path.length - 1) >= COLON && HAS_SLOW_SPREADS)
      pass.reshapes = 1;
  }
}

/** The last step of a move's `from`, if the move stays within one object. */
function siblingOf(step: Step, source: Step | undefined): Step | undefined {
  for (; step.next && source?.name === step.name; step = step.next) source = source.next;
  return step.next || source?.next ? undefined : source;
}
