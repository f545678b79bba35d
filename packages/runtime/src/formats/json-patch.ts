import { adds, beforeMove, defined, hasSource } from '../algebra/operations.js';
import { Tracer } from '../algebra/trace.js';
import { formatPointer } from '../patch/pointer.js';
import type { Fields, Operation, Patch, SegmentKey } from '../patch/types.js';
import { keyPaths } from '../schema/element-key.js';
import { editText } from '../text/edit-text.js';
import { checkPatch, failAt, isDataObject, type Fail, type ParseOptions } from './check.js';
import { readIfText, toJSONData } from './json.js';
import { fromPredicate, toPredicate } from './predicates.js';
import type { TextOrBytes } from './text.js';

/**
 * A patch as RFC 6902 operations, with the checks of a strict patch as `test`s. Guards, conditions and logs take the
 * form of the Go library brunoga/deep. Throws `UNSUPPORTED_VALUE` at what JSON can't hold; a Date becomes a string.
 * A text edit becomes a `replace`, for which it needs `base`, the value that the patch applies to.
 */
export function toJSONPatch<T>(patch: Patch<T>): object[];
export function toJSONPatch<T>(patch: Patch<T>, base: NoInfer<T>): object[];
export function toJSONPatch<T>(patch: Patch<T>, base?: T): object[] {
  const { ops, guard, strict } = checkPatch(patch, { allowRegex: true });
  const exported = withoutTextEdits(ops, base).flatMap((operation, index) => {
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
  const list = readIfText(input, () => 2);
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

/** The same operations, with a `replace` for each text edit. */
function withoutTextEdits(ops: Operation[], base: unknown): Operation[] {
  if (!ops.some(({ op }) => op === 'text')) return ops;
  const tracer = new Tracer(base);
  return ops.map((operation, index) => {
    const { op, path, keys, edits } = operation;
    const old = op === 'text' && tracer.find(path, keys)?.value;
    tracer.follow(operation);
    if (op !== 'text') return operation;
    const value =
      (typeof old === 'string' ? editText(old, edits!) : undefined) ??
      failAt(`operation ${index}`)(
        `to export the text edit at ${JSON.stringify(path)}, call toJSONPatch(patch, base) with the value that it fits`,
        'UNSUPPORTED_VALUE',
      );
    return { ...operation, op: 'replace', value, old };
  });
}

/** Whether a segment names what the JSON form of its container doesn't show. A plain property named `-` has a key too. */
function isHidden({ by, is, hidden }: SegmentKey): boolean {
  return by === undefined && (is !== '-' || !!hidden);
}

function exportOperation(operation: Operation, place: string): object {
  const { op, path, from, value, keys = [], fromKeys = [], unless } = operation;
  const fail: Fail = failAt(place);
  if ([...keys, ...fromKeys].some(isHidden) || /function|symbol/.test(typeof operation.old)) {
    fail(
      `the value's JSON form lacks ${JSON.stringify(path)}, as it does what is in a Map, a Set or an object with ` +
        'toJSON: use stringifyPatch, or diff the JSON forms',
      'UNSUPPORTED_VALUE',
    );
  }
  const exported: Fields = { op, path: op === 'log' ? '/' : path };
  if (hasSource(operation)) exported.from = from;
  else if (op !== 'remove') exported.value = toJSONData(value, `${place} at ${JSON.stringify(path)}`);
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
    .flatMap(({ at, by, is }) => {
      const element = segments.slice(0, at + 2).join('/');
      const parts = keyPaths(by!);
      const values = parts.length > 1 ? partsOf(is) : [is];
      return parts
        .map((names, index) => ({ path: element + formatPointer(names), value: values[index] }))
        .filter(({ value }) => parts.length === 1 || value !== undefined);
    });
}

/** The parts of a key of several, which is spelt like a JSON array but for bigints and the parts that are absent. */
function partsOf(is: unknown): unknown[] {
  const parts = `${is}`.slice(1, -1).match(/"(?:[^"\\]|\\.)*"|[^,"]+/g) ?? [];
  // What JSON can't hold stays a value that the export refuses.
  return parts.map((part) => {
    try {
      return part === 'undefined' ? undefined : JSON.parse(part);
    } catch {
      return NaN;
    }
  });
}
