import { equal, patched } from '../dynamic/routines.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Fields, Operation, Patch } from '../patch/types.js';
import { checkPatch, failAt, isDataObject } from './check.js';
import { checkDepth } from './encoding.js';
import { readIfText, toJSONData } from './json.js';

/**
 * The patch that does to `base` what an RFC 7386 merge patch does. `input` is JSON data, text or bytes.
 * Only the structure of `base` is read: none of its values enters the patch.
 */
export function fromMergePatch<T>(input: unknown, base: T): Patch<T> {
  const ops: Operation[] = [];

  function visit(change: unknown, current: unknown, path: string, depth: number): void {
    checkDepth(depth);
    if (change === null && path) {
      // A removal of nothing stays in the patch, so that a refusal doesn't tell whether an ignored field is set.
      ops.push({ op: 'remove', path, ...(current === undefined && { if: { op: 'exists', path } }) });
    } else if (isDataObject(change) && (isDataObject(current) || current instanceof Map)) {
      for (const [name, inner] of Object.entries(change)) {
        if (inner !== undefined)
          visit(inner, memberOf(current, name), `${path}/${escapeSegment(name)}`, depth + 1);
      }
    } else {
      ops.push({ op: current === undefined ? 'add' : 'replace', path, value: withoutNulls(change, depth) });
    }
  }

  const change = readIfText(input);
  if (change === undefined) failAt('the patch')('expected JSON');
  visit(change, base, '', 0);
  return checkPatch({ ops }, {});
}

/**
 * The RFC 7386 merge patch that does to `base` what `patch` does. Throws `UNSUPPORTED_VALUE` where that can't be
 * said: a merge patch holds only JSON, and can't set a property to `null`.
 */
export function toMergePatch<T>(patch: Patch<T>, base: T): unknown {
  return changeBetween(base, patched(base, patch, { logger() {} }), '');
}

function changeBetween(before: unknown, after: unknown, path: string): unknown {
  const place = JSON.stringify(path);
  if (after === null && path) failAt(place)("a merge patch can't set null", 'UNSUPPORTED_VALUE');
  if (!isDataObject(after) || typeof after.toJSON === 'function') return toJSONData(after ?? null, place);
  const previous = isDataObject(before) ? before : {};
  const changes: [string, unknown][] = [];
  for (const name of Object.keys({ ...previous, ...after })) {
    const [old, value] = [memberOf(previous, name), memberOf(after, name)];
    if (!equal(old, value)) changes.push([name, changeBetween(old, value, `${path}/${escapeSegment(name)}`)]);
  }
  return Object.fromEntries(changes);
}

function memberOf(container: Fields | Map<unknown, unknown>, name: string): unknown {
  if (container instanceof Map) return container.get(name);
  return Object.hasOwn(container, name) ? container[name] : undefined;
}

/** What a merge patch makes of nothing: itself, without the properties that it would remove. */
function withoutNulls(change: unknown, depth: number): unknown {
  if (!isDataObject(change)) return change;
  checkDepth(depth);
  const entries: [string, unknown][] = [];
  for (const [name, inner] of Object.entries(change)) {
    if (inner !== null) entries.push([name, withoutNulls(inner, depth + 1)]);
  }
  return Object.fromEntries(entries);
}
