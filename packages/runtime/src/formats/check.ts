import { DeepError } from '../errors/deep-error.js';
import { MAX_CONDITION_DEPTH, MAX_DEPTH, MAX_OPERATIONS } from '../errors/limits.js';
import { isPointer } from '../patch/pointer.js';
import type { Fields, Patch } from '../patch/types.js';
import { isKey } from '../schema/element-key.js';
import { areTextEdits } from '../text/edit-text.js';
import { tagOf } from '../values/tag.js';

/** The options of everything that reads a patch or a condition. */
export interface ParseOptions {
  /** Accepts `matches`. A stranger's pattern can take exponential time, unless `apply` is given a safe `regex`. */
  allowRegex?: boolean;
}

/** Throws an error that names the place of `problem`. */
export type Fail = (problem: string, code?: string) => never;

/** A `Fail` for one part of a patch, such as `operation 3`. */
export function failAt(place: string): Fail {
  return (problem, code = 'INVALID_PATCH') => {
    throw new DeepError(code, `${place}: ${problem}`);
  };
}

/** Whether a value is an object with properties, and no array, Date or the like. */
export function isDataObject(value: unknown): value is Fields {
  return !!value && typeof value === 'object' && tagOf(value) === 'Object';
}

/** Checks that data from anywhere has the form of a patch. Whether it fits a target is for `apply` to say. */
export function checkPatch<T>(patch: unknown, options: ParseOptions | undefined): Patch<T> {
  const fail: Fail = failAt('the patch');
  if (!isDataObject(patch) || !Array.isArray(patch.ops)) fail('expected an object with an "ops" array');
  if (patch.ops.length > MAX_OPERATIONS) fail(`over ${MAX_OPERATIONS} operations`, 'LIMIT_EXCEEDED');
  for (const name of ['strict', 'cyclic', 'fromMerge']) checkFlag(patch, name, fail);
  if (patch.guard !== undefined) checkCondition(patch.guard, options, failAt('the guard'));
  for (const [index, operation] of patch.ops.entries()) {
    checkOperation(operation, options, failAt(`operation ${index}`));
  }
  return patch as unknown as Patch<T>;
}

function checkOperation(operation: unknown, options: ParseOptions | undefined, fail: Fail): void {
  const op = checkOp(operation, 'add remove replace move copy test log text', fail);
  const members = operation as Fields;
  checkPointer(members, 'path', fail);
  if (op === 'move' || op === 'copy' || members.from !== undefined) checkPointer(members, 'from', fail);
  if (/add|replace|test|log/.test(op) && !('value' in members)) fail(`${op} needs a "value"`);
  if (op === 'log' && typeof members.value !== 'string') fail('the "value" of a log must be a string');
  if (op === 'text' && !areTextEdits(members.edits))
    fail('text needs "edits", a list of lengths, strings and [old, new] pairs');
  checkFlag(members, 'unordered', fail);
  for (const name of ['keys', 'fromKeys']) {
    const { [name]: keys = [] } = members;
    if (!Array.isArray(keys) || keys.findIndex((key) => !isSegmentKey(key)) >= 0) {
      fail(`"${name}" must be a list of { at, by?, is }`);
    }
  }
  for (const condition of [members.if, members.unless]) {
    if (condition !== undefined) checkCondition(condition, options, fail);
  }
}

function isSegmentKey(key: unknown): boolean {
  return isDataObject(key) && Number.isInteger(key.at) && (key.by === undefined || isKey(key.by));
}

/** Checks that data from anywhere has the form of a condition. */
export function checkCondition(
  condition: unknown,
  options: ParseOptions | undefined,
  fail: Fail,
  depth = 0,
): void {
  if (depth > MAX_CONDITION_DEPTH) fail('a condition is nested too deeply', 'LIMIT_EXCEEDED');
  const names = 'and or not eq ne gt ge lt le oneOf exists matches isType contains startsWith endsWith';
  const op = checkOp(condition, names, fail);
  const members = condition as Fields;
  if (!/^(and|or|not)$/.test(op)) return checkComparison(op, members, options, fail);
  if (!Array.isArray(members.conditions)) fail(`${op} needs a list of conditions`);
  for (const inner of members.conditions) checkCondition(inner, options, fail, depth + 1);
}

function checkComparison(op: string, members: Fields, options: ParseOptions | undefined, fail: Fail): void {
  const { value } = members;
  checkPointer(members, 'path', fail);
  checkFlag(members, 'ignoreCase', fail);
  if (op === 'matches' && !options?.allowRegex) fail('matches needs allowRegex', 'REGEX_NOT_ALLOWED');
  if (members.other !== undefined) {
    // A pattern taken from the target could be one that the same patch has just written.
    if (op === 'matches') fail('matches needs a string');
    return checkPointer(members, 'other', fail);
  }
  if (op !== 'exists' && !('value' in members)) fail(`${op} needs a "value"`);
  if (op === 'oneOf' && !Array.isArray(value)) fail('oneOf needs a list');
  if (/matches|With/.test(op) && typeof value !== 'string') fail(`${op} needs a string`);
  if (op === 'isType') {
    checkName(value, 'type', 'string number boolean bigint null undefined array object', fail);
  }
}

function checkOp(data: unknown, names: string, fail: Fail): string {
  return isDataObject(data) ? checkName(data.op, 'op', names, fail) : fail('expected an object with an "op"');
}

function checkName(name: unknown, what: string, names: string, fail: Fail): string {
  if (typeof name !== 'string') fail(`"${what}" must be a string`);
  if (!names.split(' ').includes(name)) fail(`unknown ${what} ${JSON.stringify(name.slice(0, 40))}`);
  return name;
}

function checkPointer(members: Fields, name: string, fail: Fail): void {
  const pointer = members[name];
  if (!isPointer(pointer)) {
    fail(`"${name}" must be a JSON Pointer, such as "/items/0"`);
  }
  if (pointer.length > MAX_DEPTH && pointer.split('/', MAX_DEPTH + 2).length > MAX_DEPTH + 1) {
    fail(`"${name}" is nested too deeply`, 'LIMIT_EXCEEDED');
  }
}

function checkFlag(members: Fields, name: string, fail: Fail): void {
  if (members[name] !== undefined && typeof members[name] !== 'boolean') fail(`"${name}" must be a boolean`);
}
