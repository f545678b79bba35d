import { copyWhole } from '../walks/copy.js';
import { formOf } from '../schema/schema.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import { isObject } from '../values/fields.js';
import { ADMITTED } from './admit.js';
import { holds } from './conditions.js';
import { countedCopy, isEqual, READING } from './effort.js';
import { quote, refuse } from './failures.js';
import { type Access, locate, type Place } from './place.js';
import { bury, predecessorOf } from './protect.js';
import { type Run, settled, undoTo } from './run.js';
import { removeValue, writeValue } from './writes.js';

/** Performs one operation, or throws a `Refusal`. The operation may be anything that a stranger sent. */
export function perform(run: Run, operation: Operation): void {
  if (!isObject(operation)) refuseOperation('an operation must be an object');
  if (operation.if !== undefined && !holds(run, operation.if)) return;
  if (operation.unless !== undefined && holds(run, operation.unless)) return;
  const { op, path, keys, value } = operation;
  if (op === 'move' || op === 'copy') return transfer(run, operation);
  if (op === 'remove') return change(run, find(run, path, keys, 'write'), undefined, true);
  if (op !== 'replace' && op !== 'add' && op !== 'test' && op !== 'log') {
    refuseOperation('"op" must be add, remove, replace, move, copy, test or log');
  }
  if (value === undefined && !('value' in operation)) refuseOperation(`${op} needs a "value"`);

  if (op === 'log') run.logs.push(typeof value === 'string' ? value : refuseOperation('log needs a string'));
  else if (op === 'test') test(run, operation);
  else change(run, find(run, path, keys, op === 'add' ? 'insert' : 'write'), value, false);
}

function refuseOperation(reason: string): never {
  refuse('INVALID_OPERATION', reason);
}

/** Follows a path to a value that must exist or, for an insertion, to a place where one can go. */
function find(run: Run, path: string, keys: SegmentKey[] | undefined, access: Access): Place {
  if (keys !== undefined && !(Array.isArray(keys) && keys.findIndex(isNoKey) < 0)) {
    refuseOperation('keys must be a list of { at, by?, is }');
  }
  const place = locate(run, path, keys, access);
  const isFound = access === 'insert' ? !place.form.array || place.slot !== -1 : place.exists;
  return isFound ? place : refuse('PATH_NOT_FOUND', `nothing is at ${quote(path)}`);
}

function isNoKey(key: SegmentKey): boolean {
  return !isObject(key) || (key.by !== undefined && typeof key.by !== 'string');
}

function test(run: Run, { path, keys, value }: Operation): void {
  // Testing for `undefined` asks that nothing be there.
  const place = value === undefined ? locate(run, path, undefined, 'peek') : find(run, path, keys, 'read');
  if (!isEqual(run, place?.schema, place?.value, value)) refuse('TEST_FAILED', 'the test failed');
}

function change(run: Run, place: Place, value: unknown, removes: boolean): void {
  const decision = decide(run, place, value);
  if (decision === false) return;
  if (decision) writeValue(run, place, decision.value);
  else if (removes) removeValue(run, place);
  else writeValue(run, place, value);
}

/** Asks `resolve`, then checks `old`. It gives `false` to skip the operation, or another value to write. */
function decide(run: Run, place: Place, proposed: unknown): false | { value: unknown } | undefined {
  const operation = run.operation!;
  const { schema, value } = place;
  const resolution = run.options.resolve?.({
    operation,
    current: copyWhole(schema, settled(run, value)),
    proposed: copyWhole(schema, proposed, ADMITTED),
  });
  if (resolution === false) return false;
  if (run.isStrict) {
    const overwrites = value !== undefined && operation.op !== 'replace' && operation.op !== 'remove';
    const isExpected = 'old' in operation ? isEqual(run, schema, value, operation.old) : !overwrites;
    if (!isExpected) refuse('OLD_MISMATCH', 'the value is not the one that the patch was made for');
  }
  return isObject(resolution) && 'value' in resolution ? resolution : undefined;
}

function transfer(run: Run, { op, from, fromKeys, path, keys }: Operation): void {
  if (typeof from !== 'string') refuseOperation(`${op} needs a "from"`);
  const source = find(run, from, fromKeys, 'read');
  const value = settled(run, source.value);
  const mark = run.undos.length;
  if (op === 'move') {
    if (from === path && !fromKeys && !keys) return;
    if (typeof path === 'string' && path.startsWith(`${from}/`))
      refuseOperation("a value can't move into itself");
    // A value that replaces what holds it need not leave first, and `old` is then the holder as it stood.
    const isLifted = from.startsWith(`${path}/`) && encloses(find(run, path, keys, 'insert'), source);
    if (!isLifted) removeValue(run, source, true);
  }
  const place = find(run, path, keys, 'insert');
  if (op === 'move' && source.form.array && source.object !== place.object) bury(run, source);
  const isCarried = op === 'move' && canCarry(run, source, place);
  let visible = value;
  if (!isCarried || run.options.resolve) {
    visible = countedCopy(run, source.schema, value, isCarried ? READING : 1);
  }

  const decision = decide(run, place, visible);
  if (decision === false) return undoTo(run, mark);
  if (decision || !isCarried) return writeValue(run, place, decision ? decision.value : visible);
  run.sunk += Math.max(0, place.depth - source.depth);
  writeValue(run, place, value, true);
}

/** Whether a write at `outer` would overwrite something that holds `inner`. */
function encloses(outer: Place, inner: Place): boolean {
  while (inner.depth > outer.depth) inner = inner.parent!;
  return outer.exists && outer.object === inner.object && outer.slot === inner.slot;
}

/** Whether a moved object can go as it is, with its ignored and undeclared properties, and without another check. */
function canCarry(run: Run, source: Place, place: Place): boolean {
  const form = formOf(source.schema, source.value);
  if (source.schema === place.schema && place.form.array && source.object === place.object) return true;
  // While an object waits for its recheck, what is inside may not fit its type.
  if (!form || form !== formOf(place.schema, source.value) || run.rechecks) return false;
  const predecessor = predecessorOf(run, place, source.value);
  return !formOf(place.schema, predecessor)?.guarded;
}
