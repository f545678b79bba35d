// Applies a patch to a document, whose numbers may be numerals and whose names may be repeated.
import { inspect } from 'node:util';
import { isObject, isPlain, traceOf, Tracer } from '../../../runtime/src/for-plugins.js';
import {
  type ApplyOptions,
  type Condition,
  DeepError,
  diff,
  type Operation,
  type Patch,
  patched,
} from '../../../runtime/src/index.js';
import type { Document } from './document.js';
import { Numeral, type Numbers } from './numerals.js';
import { mapOperands, rankerOf } from './operands.js';
import { refuseRepeated, refuseRepeatedIn, Repeated } from './repeated.js';

/** What a patch makes of a document. */
export interface Outcome {
  /** The net changes. */
  changes: Patch<unknown>;
  /** The new text, unless nothing changed. */
  text?: string;
}

/** Throws an `ApplyError` if the patch doesn't apply, and another `DeepError` if the file can't hold the result. */
export function patchDocument(
  document: Document,
  given: Patch<unknown>,
  numbers: Numbers,
  logger: ApplyOptions['logger'],
): Outcome {
  const before = numbers.harmonise(document.value);
  const patch = mapOperands(given, (operand) => numbers.harmonise(operand));
  const isConditional = !!patch.guard || patch.ops.some((operation) => operation.if ?? operation.unless);
  const performed = new Set(isConditional ? [] : patch.ops);
  const certain = (): Operation[] =>
    [...performed].map((step) => ({ ...step, if: undefined, unless: undefined }));
  let after: unknown;
  try {
    if (isConditional) decide(before, patch, numbers, performed, logger);
    after = patched(before, isConditional ? { ops: certain() } : patch, { logger });
  } finally {
    // A repeated name may be the very reason why the patch failed.
    refuseReadingRepeated(before, patch, performed);
  }

  const changes = diff(before, after);
  refuseRepeatedIn(changes.ops);
  for (const { op, path, value } of changes.ops) if (op !== 'remove') checkData(value, path, document);
  if (changes.ops.length === 0) return { changes };
  return { changes, text: document.rewrite(traceOf(before, isConditional ? certain() : patch.ops), after) };
}

/** Runs a patch that has conditions, and notes the operations that wrote. Conditions see ranks in place of numerals. */
function decide(
  before: unknown,
  patch: Patch<unknown>,
  numbers: Numbers,
  performed: Set<Operation>,
  logger: ApplyOptions['logger'],
): void {
  const values = [before];
  mapOperands(patch, (operand) => values.push(operand));
  const rank = numbers.hasNumerals ? rankerOf(values) : (value: unknown): unknown => value;
  const ranked = mapOperands(patch, rank);
  const originals = new Map(ranked.ops.map((operation, index) => [operation, patch.ops[index]]));
  patched(rank(before), ranked, {
    logger,
    resolve: ({ operation }) => void performed.add(originals.get(operation)!),
  });
}

/** Throws if a path, a test or a condition reaches a repeated name. */
function refuseReadingRepeated(
  before: unknown,
  { guard, ops }: Patch<unknown>,
  performed: Set<Operation>,
): void {
  const tracer = new Tracer(before);
  const checked = new Set<unknown>();

  function reach(path: string | undefined, readsAll: boolean): void {
    if (path === undefined) return;
    const value = tracer.find(path, undefined, (trace) => pass(trace.value))?.value;
    pass(value);
    if (readsAll && !checked.has(value)) refuseRepeated(value);
    if (readsAll) checked.add(value);
  }

  function pass(value: unknown): void {
    if (value instanceof Repeated) throw value.error();
  }

  function reachAll(condition: Condition<unknown> | undefined): void {
    if (!condition) return;
    if ('conditions' in condition) return condition.conditions.forEach(reachAll);
    for (const path of [condition.path, condition.other]) reach(path, !/exists|isType/.test(condition.op));
  }

  reachAll(guard);
  for (const operation of ops) {
    const { op, path, from } = operation;
    [operation.if, operation.unless].forEach(reachAll);
    reach(from, false);
    reach(path, op === 'test');
    if (performed.has(operation)) tracer.follow({ ...operation, if: undefined, unless: undefined });
  }
}

/** A stored patch can carry a Map, a NaN or nothing at all, which the file has no way to say. */
function checkData(value: unknown, path: string, document: Document): void {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || value instanceof Numeral)
    return;
  if (typeof value === 'number' && (document.hasInfinity || Number.isFinite(value))) return;
  if (!isObject(value) || !(Array.isArray(value) || isPlain(value))) {
    throw new DeepError(
      'NOT_JSON',
      `JSON can't hold the result, which has ${inspect(value)} at or in ${JSON.stringify(path)}`,
    );
  }
  for (const inner of Array.isArray(value) ? value : Object.values(value)) checkData(inner, path, document);
}
