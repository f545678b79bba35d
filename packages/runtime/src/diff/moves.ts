import { equalWith } from '../walks/same.js';
import { hasHooks } from '../values/hooks.js';
import { escapeSegment, parsePointer } from '../patch/pointer.js';
import { childOf, type Form, formOf, type Schema } from '../schema/schema.js';
import type { DiffOptions, Fields, Operation, Patch } from '../patch/types.js';
import { isObject, own } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';

/** A property that an added value could come from. */
interface Source {
  path: string;
  value: unknown;
  schema: Schema;
  /** Set if the diff removes the property, which makes it the source of a move. */
  removal?: Operation;
}

/** Sources by the text of their values. */
type Sources = Map<string, Source[]>;

/** How deep the search for copied values goes. */
const COPY_DEPTH = 32;

/**
 * With `detectMoves`, turns added properties into moves and copies of equal values elsewhere. These go last, where
 * the indexes in their paths, which a diff writes as they are in `b`, all hold.
 */
export function withMoves<T>(patch: Patch<T>, schema: Schema, a: T, b: T, options?: DiffOptions): Patch<T> {
  if (!options?.detectMoves || patch.cyclic) return patch;
  const sources: Sources = new Map();
  for (const removal of patch.ops) {
    const property = removal.op === 'remove' && propertyAt(schema, b, removal.path);
    if (property) addSource(sources, { path: removal.path, value: removal.old, schema: property, removal });
  }
  addUnchanged(sources, schema, a, b, '', 0);

  const replaced = new Set<Operation | undefined>();
  const transfers: Operation[] = [];
  for (const addition of patch.ops) {
    const property = addition.op === 'add' && propertyAt(schema, b, addition.path);
    const source = property && takeSource(sources, addition.value, property);
    if (!source) continue;
    const transfer: Operation = {
      op: source.removal ? 'move' : 'copy',
      from: source.path,
      path: addition.path,
    };
    if (addition.keys) transfer.keys = addition.keys;
    if (source.removal?.keys) transfer.fromKeys = source.removal.keys;
    transfers.push(transfer);
    replaced.add(addition).add(source.removal);
  }
  return { ops: [...patch.ops.filter((operation) => !replaced.has(operation)), ...transfers] };
}

function addSource(sources: Sources, source: Source): void {
  ensure(sources, segmentOf(source.value, source.schema), () => []).push(source);
}

function takeSource(sources: Sources, value: unknown, schema: Schema): Source | undefined {
  const candidates = sources.get(segmentOf(value, schema)) ?? [];
  const index = candidates.findIndex(
    (source) => equalWith(schema, source.value, value) && equalWith(source.schema, source.value, value),
  );
  return candidates[index]?.removal ? candidates.splice(index, 1)[0] : candidates[index];
}

/** The form of an object or array whose children a path names by their text alone. */
function openFormOf(schema: Schema | undefined, value: unknown): Form | undefined {
  const form = formOf(schema, value);
  return form && !form.kind && !hasHooks(value as object) ? form : undefined;
}

/** The schema at a path, if that ends at an object's property. */
function propertyAt(root: Schema, value: unknown, path: string): Schema | undefined {
  let schema: Schema | undefined = root;
  let form: Form | undefined;
  for (const name of parsePointer(path)) {
    form = openFormOf(schema, value);
    if (!form) return undefined;
    schema = childOf(form, name);
    value = own(value as object, name);
  }
  return form && !form.array ? schema : undefined;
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
