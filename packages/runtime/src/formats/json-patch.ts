import { adds, beforeMove, defined, hasSource } from '../algebra/operations.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Fields, Operation, Patch } from '../patch/types.js';
import { checkPatch, failAt, isDataObject, type Fail, type ParseOptions } from './check.js';
import { readIfText, toJSONData } from './json.js';
import { fromPredicate, toPredicate } from './predicates.js';
import type { TextOrBytes } from './text.js';

/**
 * A patch as RFC 6902 operations, with the checks of a strict patch as `test`s. Guards, conditions and logs take the
 * form of the Go library brunoga/deep. Throws `UNSUPPORTED_VALUE` at what JSON can't hold; a Date becomes a string.
 */
export function toJSONPatch<T>(patch: Patch<T>): object[] {
  const { ops, guard, strict } = checkPatch(patch, { allowRegex: true });
  const exported = ops.flatMap((operation, index) => {
    const steps = strict ? [...checksOf(operation), operation] : [operation];
    return steps.map((step) => exportOperation(step, `operation ${index}`));
  });
  if (!guard) return exported;
  const test = { op: 'test', path: '/', if: toPredicate(guard, failAt('the guard')) };
  return [toJSONData(test, 'the guard') as object, ...exported];
}

/**
 * Reads RFC 6902 operations, with the extensions that `toJSONPatch` writes, from an array, text or bytes.
 * Whatever the input, it gives a patch or a `DeepError`.
 */
export function fromJSONPatch<T>(input: readonly unknown[] | TextOrBytes, options?: ParseOptions): Patch<T> {
  const list = readIfText(input);
  if (!Array.isArray(list)) return failAt('the patch')('expected an array of operations');
  // The guards are checked in their places, so that a message gives the index that the sender knows.
  const { ops } = checkPatch<T>({ ops: list.map(importOperation) }, options);
  const guards = ops.filter((_, index) => isGuard(list[index])).map((operation) => operation.if!);
  return defined({
    ops: ops.filter((_, index) => !isGuard(list[index])),
    guard: guards.length > 1 ? { op: 'and' as const, conditions: guards } : guards[0],
  });
}

function isGuard({ op, path, value, if: condition, unless }: Fields): boolean {
  return op === 'test' && path === '/' && !!condition && value === undefined && !unless;
}

/** Keeps the members that the operation's kind defines: RFC 6902 says to ignore the others. */
function importOperation(data: unknown): unknown {
  if (!isDataObject(data)) return data;
  const { op, path, from, value } = data;
  const takesSource = hasSource(data as unknown as Operation);
  return defined({
    op,
    path: op === 'log' ? '' : path,
    from: takesSource ? from : undefined,
    value: takesSource || op === 'remove' ? undefined : isGuard(data) ? null : value,
    if: fromPredicate(data.if ?? undefined),
    unless: fromPredicate(data.unless ?? undefined),
  });
}

function exportOperation(operation: Operation, place: string): object {
  const { op, path, from, value, keys = [], fromKeys = [], unless } = operation;
  const fail: Fail = failAt(place);
  if ([...keys, ...fromKeys].some(({ by }) => by === undefined)) {
    fail('JSON has no Map or Set: use stringifyPatch', 'UNSUPPORTED_VALUE');
  }
  const exported: Fields = { op, path: op === 'log' ? '/' : path };
  if (hasSource(operation)) exported.from = from;
  else if (op !== 'remove') exported.value = toJSONData(value, place);
  if (operation.if) exported.if = toJSONData(toPredicate(operation.if, fail), place);
  if (unless) exported.unless = toJSONData(toPredicate(unless, fail), place);
  return exported;
}

/** What a strict `apply` makes sure of before an operation: its keyed elements, and its `old`. */
function checksOf(operation: Operation): Operation[] {
  const { op, from, old, keys, fromKeys, unless } = operation;
  const path = (op === 'move' && beforeMove(from!, operation.path)?.path) || operation.path;
  const checks = [
    ...(hasSource(operation) ? keyChecks(from!, fromKeys) : []),
    // The element that an operation inserts is not there yet.
    ...keyChecks(adds(operation) ? path.replace(/\/[^/]*$/, '') : path, keys),
  ];
  if ('old' in operation) checks.push({ path, value: old });
  return checks.map((check) => ({ op: 'test', ...check, if: operation.if, unless }));
}

function keyChecks(path: string, keys: Operation['keys'] = []): { path: string; value: unknown }[] {
  const segments = path.split('/');
  return keys
    .filter(({ at, by }) => by !== undefined && at + 1 < segments.length)
    .map(({ at, by, is }) => ({
      path: [...segments.slice(0, at + 2), escapeSegment(by!)].join('/'),
      value: is,
    }));
}
