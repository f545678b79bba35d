import { copyWhole } from '../../walks/copy.js';
import { equalWith } from '../../walks/same.js';
import { formOf } from '../../schema/schema.js';
import type { Operation, SegmentKey } from '../../patch/types.js';
import { areTextEdits, editText } from '../../text/edit-text.js';
import { isObject } from '../../values/fields.js';
import { ADMITTED } from '../admit.js';
import { countedCopy, isEqual, READING, spend } from '../effort.js';
import { quote, refuse } from '../failures.js';
import { areKeys } from '../route.js';
import { type Passage, type Place, type Run, settled, undoTo } from '../run.js';
import { holds } from './conditions.js';
import { type Access, locate } from './locate.js';
import { removeValue, writeValue } from './writes.js';

/** Performs one operation, or throws a `Refusal`. The operation may be anything that a stranger sent. */
export function perform(run: Run, operation: Operation): void {
  if (!isObject(operation)) refuseOperation('an operation must be an object');
  if (operation.if !== undefined && !holds(run, operation.if)) return;
  if (operation.unless !== undefined && holds(run, operation.unless)) return;
  const { op, value } = operation;
  if (op === 'move' || op === 'copy') return transfer(run, operation);
  if (op === 'remove') return change(run, findTarget(run, operation), undefined, true);
  if (op === 'text') return changeText(run, operation);
  if (op !== 'replace' && op !== 'add' && op !== 'test' && op !== 'log') {
    refuseOperation('"op" must be add, remove, replace, move, copy, test, text or log');
  }
  if (value === undefined && !('value' in operation)) refuseOperation(`${op} needs a "value"`);

  if (op === 'log') run.logs.push(typeof value === 'string' ? value : refuseOperation('log needs a string'));
  else if (op === 'test') test(run, operation);
  else change(run, findTarget(run, operation), value, false);
}

function refuseOperation(reason: string): never {
  refuse('INVALID_OPERATION', reason);
}

/** Follows a path to a value that must exist or, for an insertion, to a place where one can go. */
function find(
  run: Run,
  path: string,
  keys: SegmentKey[] | undefined,
  access: Access,
  adjust?: (place: Place) => void,
): Place {
  if (!areKeys(keys)) refuseOperation('keys must be a list of { at, by?, is }');
  const place = locate(run, path, keys, access);
  adjust?.(place);
  const isFound = access === 'insert' ? !place.form.array || place.slot !== -1 : place.exists;
  return isFound ? place : refuse('PATH_NOT_FOUND', `nothing is at ${quote(path)}`);
}

function findTarget(run: Run, { op, path, keys, old, unordered }: Operation): Place {
  return find(run, path, keys, op === 'add' ? 'insert' : 'write', (place) => {
    if (!unordered || !place.form.array) return;
    if (op === 'remove') findMember(run, place, old);
    else if (place.slot === -1) place.slot = (settled(run, place.object) as unknown[]).length;
  });
}

/** In an unordered array an index is only a hint, and the element to remove is known by its value. */
function findMember(run: Run, place: Place, old: unknown): void {
  const isIt = (element: unknown): boolean => equalWith(place.schema, settled(run, element), old);
  if (place.exists && isIt(place.value)) return;
  const items = settled(run, place.object) as unknown[];
  const index =
    isObject(old) || place.schema?.revive || old !== old ? items.findIndex(isIt) : items.indexOf(old);
  spend(run, (index < 0 ? items.length : index) / (isObject(old) ? 16 : 256));
  if (index >= 0) Object.assign(place, { slot: index, exists: true, value: items[index] });
  // Otherwise `old` may lack what a rule of the diff ignored, and the index is all there is to go by.
  else if (!isObject(old) || place.parent!.schema?.unordered)
    refuse('KEY_NOT_FOUND', 'no element has that value');
}

function changeText(run: Run, operation: Operation): void {
  if (!areTextEdits(operation.edits)) refuseOperation('text needs a list of "edits"');
  const place = findTarget(run, operation);
  const text = typeof place.value === 'string' ? editText(place.value, operation.edits) : undefined;
  if (text === undefined) refuseOld();
  spend(run, text.length >> 10);
  change(run, place, text, false);
}

function refuseOld(): never {
  refuse('OLD_MISMATCH', 'the value is not the one that the patch was made for');
}

function test(run: Run, { path, keys, value }: Operation): void {
  // Testing for `undefined` asks that nothing be there.
  const place = value === undefined ? locate(run, path, undefined, 'peek') : find(run, path, keys, 'read');
  if (!isEqual(run, place?.schema, place?.value, value)) refuse('TEST_FAILED', 'the test failed');
}

function change(run: Run, place: Place, value: unknown, removes: boolean): void {
  const decision = !place.isFleeting && decide(run, place, value);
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
  if (run.pass.isStrict && !place.isDerived) {
    const overwrites = value !== undefined && !place.isInherited && /^(add|move|copy)/.test(operation.op);
    const isExpected = 'old' in operation ? isEqual(run, schema, value, operation.old) : !overwrites;
    if (!isExpected) refuseOld();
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
    if (!isLifted) removeValue(run, source);
  }
  const place = find(run, path, keys, 'insert');
  const passage = op === 'move' ? passageOf(run, source, place) : undefined;
  const visible =
    passage && !run.options.resolve ? value : countedCopy(run, source.schema, value, passage ? READING : 1);

  const decision = decide(run, place, visible);
  if (decision === false) return undoTo(run, mark);
  if (decision || !passage) return writeValue(run, place, decision ? decision.value : visible);
  run.sunk += Math.max(0, place.depth - source.depth);
  writeValue(run, place, value, passage);
}

/** Whether a write at `outer` would overwrite something that holds `inner`. */
function encloses(outer: Place, inner: Place): boolean {
  while (inner.depth > outer.depth) inner = inner.parent!;
  return outer.exists && outer.object === inner.object && outer.slot === inner.slot;
}

/** How a moved object can go as it is, with its ignored and undeclared properties and without another check, if it can. */
function passageOf(run: Run, source: Place, place: Place): Passage | undefined {
  if (source.schema === place.schema && place.form.array && source.object === place.object)
    return 'reordered';
  const form = formOf(source.schema, source.value);
  // While an object waits for its recheck, what is inside may not fit its type.
  return form && form === formOf(place.schema, source.value) && !run.rechecks ? 'carried' : undefined;
}
