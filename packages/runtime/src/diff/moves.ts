import { equalWith } from '../walks/same.js';
import { hasHooks } from '../values/hooks.js';
import { escapeSegment, parsePointer } from '../patch/pointer.js';
import { childOf, type Form, formOf, type Schema } from '../schema/schema.js';
import type { DiffOptions, Fields, Operation, Patch } from '../patch/types.js';
import { isObject, own } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';
import type { Match, Rows } from './rows.js';
import { unmatched } from './members.js';
import { type Transfer, withTransfers } from './postpone.js';
import { diffBy, diffWith, type Operations } from './walk.js';

/** A property or an element of an array. */
interface Place {
  schema: Schema;
  isElement: boolean;
}

/** What an added value could come from. */
interface Source {
  path: string;
  value: unknown;
  schema: Schema;
  /** Set if the diff removes it, which makes it the source of a move. */
  removal?: Operation;
}

/** Sources by the text of their values. */
type Sources = Map<string, Source[]>;

/** How deep the search for copied values goes. */
const COPY_DEPTH = 32;

/** With `detectMoves`, turns added properties and elements into moves, or copies, of equal values elsewhere. */
export function withMoves<T>(patch: Patch<T>, schema: Schema, a: T, b: T, options?: DiffOptions): Patch<T> {
  if (!options?.detectMoves || patch.cyclic) return patch;
  const mayHideMoves = patch.ops.length > 1 && patch.ops.some(({ path }) => /\/\d/.test(path));
  const ops = mayHideMoves ? diffLoosely(schema, a, b) : patch.ops;

  const sources: Sources = new Map();
  const arrays = new Set<string>();
  const placesOf = (op: string): [Operation, Place][] =>
    ops.flatMap((operation) => {
      const place = operation.op === op && placeAt(schema, b, operation.path);
      if (place && place.isElement) arrays.add(operation.path.slice(0, operation.path.lastIndexOf('/')));
      return place ? [[operation, place]] : [];
    });
  // A source is taken from the end of its list.
  addUnchanged(sources, schema, a, b, '', 0);
  for (const list of sources.values()) list.reverse();
  for (const [removal, place] of placesOf('remove').reverse())
    addSource(sources, { path: removal.path, value: removal.old, schema: place.schema, removal });

  const transfers = placesOf('add').flatMap(([addition, place]): Transfer[] => {
    const source = takeSource(sources, addition.value, place);
    return source ? [[addition, source.removal ?? source.path]] : [];
  });
  return transfers.length ? { ops: withTransfers(ops, transfers, arrays) } : patch;
}

/** Diffs again, so that an element which may have moved is removed and added, and not paired with another. */
function diffLoosely<T>(schema: Schema, a: T, b: T): Operation[] {
  return diffWith(schema, a, b, (_a, _b, ops: Operations, at, depth) => {
    ops.adaptRows = leavingMoves;
    diffBy(schema, a, b, ops, at, depth);
  }).ops;
}

function leavingMoves(rows: Rows): Rows {
  return {
    judge: (...args) => (rows.judge(...args) === 'edit' ? 'edit' : undefined),
    match(middle, equal, schema, depth) {
      const matches = rows.match(middle, equal, schema, depth);
      const [xs, ys] = [0, 1].map((side) => outsideRuns(matches, side, middle.start));
      const [olds, news] = [xs.map((x) => middle.a[x]), ys.map((y) => middle.b[y])];
      const { removed, added } = unmatched(olds, news, schema, depth);
      const [gone, come] = [new Set(removed.map((at) => xs[at])), new Set(added.map((at) => ys[at]))];
      return matches.filter(([x, y, , fate]) => !fate || (fate === 'edit' && gone.has(x) && come.has(y)));
    },
  };
}

/** The indexes, in one of the two arrays, of the elements that are in no run of equal ones. */
function outsideRuns(matches: Match[], side: number, start: number): number[] {
  const indexes: number[] = [];
  for (const match of matches) {
    if (match[3]) continue;
    while (start < (match[side] as number)) indexes.push(start++);
    start += match[2];
  }
  return indexes;
}

function addSource(sources: Sources, source: Source): void {
  ensure(sources, segmentOf(source.value, source.schema), () => []).push(source);
}

function takeSource(sources: Sources, value: unknown, { schema, isElement }: Place): Source | undefined {
  const candidates = sources.get(segmentOf(value, schema)) ?? [];
  const index = candidates.findLastIndex(
    (source) => equalWith(schema, source.value, value) && equalWith(source.schema, source.value, value),
  );
  // That a new element equals some property is mostly chance.
  if (isElement && !candidates[index]?.removal) return undefined;
  return candidates[index]?.removal ? candidates.splice(index, 1)[0] : candidates[index];
}

/** The form of an object or array whose children a path names by their text alone. */
function openFormOf(schema: Schema | undefined, value: unknown): Form | undefined {
  const form = formOf(schema, value);
  return form && !form.kind && !hasHooks(value as object) ? form : undefined;
}

/** The place at a path, if a move can start or end there. */
function placeAt(root: Schema, value: unknown, path: string): Place | undefined {
  let schema: Schema | undefined = root;
  let form: Form | undefined;
  for (const name of parsePointer(path)) {
    form = openFormOf(schema, value);
    if (!form || (form.array && schema!.unordered)) return undefined;
    schema = childOf(form, name);
    value = own(value as object, name);
  }
  return form && schema && !(form.array && form.props) ? { schema, isElement: !!form.array } : undefined;
}

/** Lists the properties that are the same in both, and hold enough for a copy to be no coincidence. */
function addUnchanged(
  sources: Sources,
  schema: Schema,
  a: unknown,
  b: unknown,
  path: string,
  depth: number,
): void {
  const isTelling = isObject(b)
    ? !/^(\{\}|\[\])$/.test(segmentOf(b, schema))
    : typeof b === 'string' && b !== '';
  if (schema.ignore || !isTelling) return;
  if (path && equalWith(schema, a, b)) addSource(sources, { path, value: b, schema });
  const form = openFormOf(schema, b);
  if (!form || form.array || form !== formOf(schema, a) || depth > COPY_DEPTH || (a === b && depth > 1))
    return;
  for (const name of Object.keys(b as Fields)) {
    const child = childOf(form, name);
    const childPath = `${path}/${escapeSegment(name)}`;
    if (child)
      addUnchanged(sources, child, own(a as object, name), (b as Fields)[name], childPath, depth + 1);
  }
}
