import { collectionContainer } from './collection-container.js';
import { type DiffRoutine, nameFirstSegment, nest, nestUnder, replaceValue } from '../diff/steps.js';
import type { CloneRoutine } from '../walks/clone.js';
import { copy } from '../walks/copy.js';
import { diffBy } from '../diff/walk.js';
import { type EqualRoutine, same } from '../walks/same.js';
import type { Form, Kind } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { tagOf } from '../values/tag.js';
import { entrySchemaOf, groupByText, noteNamedKey, pairKeys, textOf } from './entries.js';
import { isLookalike } from './lookalikes.js';

type AnyMap = Map<unknown, unknown>;

/** Maps, entry by entry. */
export const mapKind: Kind<AnyMap> = {
  name: 'Map',
  is: (value) => value instanceof Map || tagOf(value) === 'Map',
  isLookalike: (value) => isLookalike(value, Map, 'size'),
  same: sameMaps,
  create: () => new Map(),
  fill(result, map, form, depth, how) {
    for (const [key, value] of map) {
      const schema = entrySchemaOf(form, key);
      const keyCopy = copy(form.keys, key, depth, how);
      const valueCopy = copy(schema, value, depth, how);
      const isSkipped =
        (keyCopy === undefined && key !== undefined) || (valueCopy === undefined && value !== undefined);
      if (!isSkipped) result.set(keyCopy, valueCopy);
    }
  },
  diff: diffMaps,
  container: collectionContainer,
};

/** Whether a value is a Map of this realm and no subclass, which routines handle without help. */
export function isMap(value: unknown): value is AnyMap {
  return value instanceof Map && Object.getPrototypeOf(value) === Map.prototype;
}

/** Clones a Map whose keys are primitives. `routine`, if given, clones its values. */
export function cloneMap(map: AnyMap, depth = 0, routine?: CloneRoutine): AnyMap {
  const result = Object.assign(new Map(), map);
  for (const [key, value] of map) result.set(key, routine ? routine(value, depth) : value);
  return result;
}

/** Compares two Maps. `routine`, if given, compares their values. */
export function sameMaps(a: AnyMap, b: AnyMap, form: Form, depth = 0, routine?: EqualRoutine): boolean {
  if (a.size !== b.size && !form.guarded) return false;
  const sameValues = (inA: unknown, inB: unknown): boolean =>
    routine
      ? routine(a.get(inA), b.get(inB), depth)
      : same(entrySchemaOf(form, inA), a.get(inA), b.get(inB), depth);
  const { pairs, removed, added } = pairKeys(a, b, form, depth, sameValues);
  if (removed.length || added.length) return false;
  for (const [inA, inB] of pairs) if (!sameValues(inA, inB)) return false;
  return true;
}

/** Diffs two Maps entry by entry. `routine`, if given, diffs their values. */
export function diffMaps(
  a: AnyMap,
  b: AnyMap,
  ops: Operation[],
  at: string,
  form: Form,
  depth = 0,
  routine?: DiffRoutine,
): void {
  if (hasLookalikeKeys(a, form) || hasLookalikeKeys(b, form)) {
    if (!sameMaps(a, b, form, depth)) replaceValue(ops, at, a, b, { forms: [form] }, depth);
    return;
  }
  const first = ops.length;
  const { pairs, removed, added } = pairKeys(a, b, form, depth);
  const nestEntry = (start: number, key: unknown): void => {
    if (ops.length === start) return;
    noteNamedKey(key, depth);
    nestUnder(ops, start, textOf(form, key));
    nameFirstSegment(ops, start, { at: 0, is: copy(form.keys, key, depth) });
  };

  for (const key of removed) {
    nestEntry(
      ops.push({ op: 'remove', path: '', old: copy(entrySchemaOf(form, key), a.get(key), depth) }) - 1,
      key,
    );
  }
  for (const [inA, inB] of pairs) {
    const start = ops.length;
    if (!routine) diffBy(entrySchemaOf(form, inA), a.get(inA), b.get(inB), ops, '', depth);
    else if (a.get(inA) !== b.get(inB)) routine(a.get(inA), b.get(inB), ops, '', depth);
    nestEntry(start, inA);
  }
  for (const key of added) {
    nestEntry(
      ops.push({ op: 'add', path: '', value: copy(entrySchemaOf(form, key), b.get(key), depth) }) - 1,
      key,
    );
  }
  nest(ops, first, at);
}

/** An operation couldn't say which of two such keys it means. */
function hasLookalikeKeys(map: AnyMap, form: Form): boolean {
  return [...groupByText([...map.keys()], form).values()].some((group) => group.length > 1);
}
