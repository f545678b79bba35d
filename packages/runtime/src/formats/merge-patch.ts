import { equal, patched } from '../dynamic/routines.js';
import { MAX_DEPTH, MAX_OPERATIONS } from '../errors/limits.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Fields, Operation, Patch, SegmentKey } from '../patch/types.js';
import { segmentOf } from '../schema/key-text.js';
import { isObject, isPlain, own } from '../values/fields.js';
import { jsonAtomOf } from '../values/json-atom.js';
import { propertyOf } from '../values/properties.js';
import { tagOf } from '../values/tag.js';
import { failAt, isDataObject } from './check.js';
import { readIfText, toJSONData } from './json.js';

/**
 * The patch that does to `base` what an RFC 7396 merge patch does. `input` is JSON data, text or bytes.
 * Only the structure of `base` is read: none of its values enters the patch.
 */
export function fromMergePatch<T>(input: unknown, base: T): Patch<T> {
  const ops: Operation[] = [];

  // Every member of the body gives an operation, if only one that does nothing. Otherwise a refusal, or the lack of
  // one, would tell what an ignored field holds.
  function visit(
    change: unknown,
    current: unknown,
    place: Pick<Operation, 'path' | 'keys'>,
    depth: number,
  ): void {
    const { path } = place;
    const memberOf = isDataObject(change) && readerOf(current);
    if (change === null && path) {
      ops.push({ op: 'remove', ...place, ...(current === undefined && { if: { op: 'exists', path } }) });
    } else if (!memberOf) {
      ops.push({ op: current === undefined ? 'add' : 'replace', ...place, value: withoutNulls(change) });
    } else {
      const members = membersOf(change);
      if (!members.length && path) ops.push({ op: 'move', from: path, path });
      for (const [name, inner] of members) {
        const [key, value] = memberOf(name);
        const keys = key ? [...(place.keys ?? []), { ...key, at: depth }] : place.keys;
        visit(inner, value, { path: `${path}/${escapeSegment(name)}`, ...(keys && { keys }) }, depth + 1);
      }
    }
  }

  const change = readIfText(input);
  if (change === undefined) failAt('the patch')('expected JSON');
  // The limits are judged on the body alone, for the same reason.
  if (countLeaves(change, 0) > MAX_OPERATIONS)
    failAt('the patch')(`over ${MAX_OPERATIONS} members`, 'LIMIT_EXCEEDED');
  visit(change, base, { path: '' }, 0);
  const nests = isDataObject(change) && Object.values(change).some(isDataObject);
  return nests ? { ops, fromMerge: true } : { ops };
}

function membersOf(change: Fields): [string, unknown][] {
  return Object.entries(change).filter(([, inner]) => inner !== undefined);
}

function countLeaves(change: unknown, depth: number): number {
  if (depth > MAX_DEPTH) failAt('the patch')(`it nests over ${MAX_DEPTH} deep`, 'LIMIT_EXCEEDED');
  let count = 0;
  if (isDataObject(change)) {
    for (const inner of Object.values(change))
      if ((count += countLeaves(inner, depth + 1)) > MAX_OPERATIONS) break;
  }
  return count || 1;
}

/** What a name stands for in a container: the key that an operation needs, if any, and the value. */
type Member = [key: Omit<SegmentKey, 'at'> | undefined, value: unknown];

/** Reads the members of a value by name, or is `undefined` for a value that a merge patch replaces whole. */
function readerOf(container: unknown): ((name: string) => Member) | undefined {
  if (!isObject(container) || jsonAtomOf(container) !== undefined) return undefined;
  if (!(container instanceof Map) && tagOf(container) !== 'Map') {
    if (!isDataObject(container)) return undefined;
    return (name) => [
      name === '-' ? { is: name } : undefined,
      (isPlain(container) ? own : propertyOf)(container, name),
    ];
  }
  const map = container as unknown as Map<unknown, unknown>;
  // The text of a key with properties could spell an ignored one.
  const simpleKeys = (): unknown[] =>
    [...map.keys()].filter((key) => !isObject(key) || jsonAtomOf(key) !== undefined);
  let byText: Map<string, unknown> | undefined;
  return (name) => {
    const key = map.has(name)
      ? name
      : (byText ??= new Map(simpleKeys().map((other) => [segmentOf(other), other]))).get(name);
    // Of a new entry, only `apply` can tell the key's type.
    return key === undefined
      ? [undefined, undefined]
      : [isObject(key) ? undefined : { is: key, ...(key === '-' && { hidden: true }) }, map.get(key)];
  };
}

/** What a merge patch makes of nothing: itself, without the properties that it would remove. */
function withoutNulls(change: unknown): unknown {
  if (!isDataObject(change)) return change;
  const entries: [string, unknown][] = [];
  for (const [name, inner] of Object.entries(change))
    if (inner !== null) entries.push([name, withoutNulls(inner)]);
  return Object.fromEntries(entries);
}

/**
 * The RFC 7396 merge patch that does to the JSON form of `base` what `patch` does to `base`. Throws `UNSUPPORTED_VALUE`
 * where that can't be said: a merge patch holds only JSON, and can't set a property to `null`.
 */
export function toMergePatch<T>(patch: Patch<T>, base: T): unknown {
  const after = patched(base, patch, { logger() {} });
  return changeBetween(base, after, '', '') ?? (isDataObject(jsonFormOf(after, '')) ? {} : dataOf(after, ''));
}

/** The merge patch between the JSON forms of two values, or `undefined` if they are the same. */
function changeBetween(old: unknown, value: unknown, name: string, path: string): unknown {
  if (old === value) return undefined;
  const [before, after] = [jsonFormOf(old, name), jsonFormOf(value, name)];
  if (!isDataObject(after)) {
    if (equal(before, after)) return undefined;
    if (after === null && path)
      failAt(JSON.stringify(path))("a merge patch can't set null", 'UNSUPPORTED_VALUE');
    return dataOf(value, path);
  }
  if (path.length > MAX_DEPTH && path.split('/').length > MAX_DEPTH + 1)
    failAt('the value')(`it nests over ${MAX_DEPTH} deep, or has a cycle`, 'LIMIT_EXCEEDED');
  const [previous, next]: Fields[] = [isDataObject(before) ? { ...before } : {}, { ...after }];
  const changes: [string, unknown][] = [];
  for (const inner of Object.keys({ ...previous, ...next })) {
    const change = changeBetween(
      own(previous, inner),
      own(next, inner),
      inner,
      `${path}/${escapeSegment(inner)}`,
    );
    if (change !== undefined) changes.push([inner, change]);
  }
  return changes.length || !isDataObject(before) ? Object.fromEntries(changes) : undefined;
}

/** What `JSON.stringify` takes a value for. */
function jsonFormOf(value: unknown, name: string): unknown {
  return isObject(value) && typeof value.toJSON === 'function' ? value.toJSON(name) : value;
}

function dataOf(value: unknown, path: string): unknown {
  return toJSONData(value ?? null, JSON.stringify(path));
}
