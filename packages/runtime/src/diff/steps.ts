// A diff writes each path from the inside out: an operation starts with the path from the object where the change
// was found, and gains a segment at each level on the way back. So equal data builds no path at all.
import { copy } from '../walks/copy.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Schema } from '../schema/schema.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import { copyStray, sameStray } from '../values/stray.js';

/**
 * Appends the operations that turn `a` into `b`, two values of the type that the routine knows.
 * `at` is the pointer of a declared property, or `''` where the caller adds the segment afterwards.
 * Generated code leaves `depth` out where the type bounds it. No function on the way down gives it a default, which
 * would make each frame of the stack half as large again.
 */
export type DiffRoutine = (a: unknown, b: unknown, ops: Operation[], at: string, depth: number) => void;

/** Generated code that copies a value of its type. It gives `undefined` for one that doesn't plainly fit. */
export type QuickCopy = (value: unknown, depth?: number) => unknown;

/** A copy of a value for a patch to hold. */
export function copyPart(value: unknown, schema?: Schema, depth?: number, quick?: QuickCopy): unknown {
  return (typeof value === 'object' ? quick?.(value, depth) : undefined) ?? copy(schema, value, depth);
}

/** The operation for a changed value. At a property, `undefined` means absent. */
function change(path: string, old: unknown, value: unknown, isProperty: boolean): Operation {
  if (isProperty && old === undefined) return addition(path, value);
  if (isProperty && value === undefined) return { op: 'remove', path, old };
  return { op: 'replace', path, value, old };
}

/** Adds a property. One named `-` says so, or the operation would read as an append. */
function addition(path: string, value: unknown): Operation {
  if (!path.endsWith('/-')) return { op: 'add', path, value };
  return { op: 'add', path, value, keys: [{ at: path.split('/').length - 2, is: '-' }] };
}

/** Replaces `a` by `b`, which are known to differ. */
export function replaceValue(
  ops: Operation[],
  at: string,
  a: unknown,
  b: unknown,
  schema?: Schema,
  depth?: number,
  quick?: QuickCopy,
): void {
  ops.push(change(at, copyPart(a, schema, depth, quick), copyPart(b, schema, depth, quick), at !== ''));
}

function isOrdinary(value: unknown): boolean {
  return typeof value !== 'object' && value !== undefined && value === value;
}

/** The routine for a primitive type. */
export function diffPrimitive(a: unknown, b: unknown, ops: Operation[], at: string): void {
  if (isOrdinary(a) && isOrdinary(b)) ops.push({ op: 'replace', path: at, value: b, old: a });
  else if (!sameStray(a, b)) ops.push(change(at, copyStray(a), copyStray(b), at !== ''));
}

/** Diffs two values of which at least one isn't the object that a routine is for. */
export function diffMismatch(
  a: unknown,
  b: unknown,
  ops: Operation[],
  at: string,
  schema: Schema,
  depth?: number,
  quick?: QuickCopy,
): void {
  if (!sameStray(a, b)) replaceValue(ops, at, a, b, schema, depth, quick);
}

/** Puts one escaped segment, with its slash, ahead of the operations from `start` on. */
export function nest(ops: Operation[], start: number, at: string): void {
  if (!at) return;
  for (let index = start; index < ops.length; index++) {
    const operation = ops[index];
    operation.path = at + operation.path;
    if (operation.keys) sink(operation.keys);
    if (operation.from === undefined) continue;
    operation.from = at + operation.from;
    if (operation.fromKeys) sink(operation.fromKeys);
  }
}

/** Each key belongs to one operation of the diff under way, so it can be changed in place. */
function sink(keys: SegmentKey[]): void {
  for (let index = 0; index < keys.length; index++) keys[index].at++;
}

/** The same as `nest`, for a name that only the data knew, once a routine called with `''` has found changes. */
export function nestUnder(
  ops: Operation[],
  start: number,
  name: string | number,
  isProperty?: boolean,
): void {
  const { op, path, old, value } = ops[start];
  const isOneSided = isProperty && !path && op === 'replace' && (old === undefined || value === undefined);
  if (isOneSided) ops[start] = change(path, old, value, true);
  const isDash = name === '-' && !path && ops[start].op === 'add';
  nest(ops, start, `/${escapeSegment(name)}`);
  if (isDash) ops[start].keys = [{ at: 0, is: name }];
}

/** Diffs two elements of a tuple that aren't identical. */
export function diffElement(
  a: unknown,
  b: unknown,
  ops: Operation[],
  at: string,
  diff: DiffRoutine,
  depth = 0,
): void {
  const start = ops.length;
  diff(a, b, ops, '', depth);
  nest(ops, start, at);
}

/** Says which element or entry the first segment of the operations from `start` on stands for. */
export function nameFirstSegment(ops: Operation[], start: number, key: SegmentKey): void {
  for (let index = start; index < ops.length; index++) {
    const operation = ops[index];
    operation.keys = withFirst(key, operation.keys);
    if (operation.from !== undefined) operation.fromKeys = withFirst(key, operation.fromKeys);
  }
}

function withFirst({ by, is }: SegmentKey, keys: SegmentKey[] | undefined): SegmentKey[] {
  const first: SegmentKey =
    by !== undefined ? { at: 0, by, is } : is === '-' ? { at: 0, is, hidden: true } : { at: 0, is };
  if (!keys?.length) return [first];
  // A key that the first segment has already gives way. A list of the right size is much quicker than one that grows.
  const skipped = keys[0].at ? 0 : 1;
  const all = new Array<SegmentKey>(keys.length + 1 - skipped);
  all[0] = first;
  for (let index = skipped; index < keys.length; index++) all[index + 1 - skipped] = keys[index];
  return all;
}
