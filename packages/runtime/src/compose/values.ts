// Where an operation holds a whole value, the operations inside that value can be run on it, forwards or backwards.
import { defined, hasSource } from '../algebra/operations.js';
import { reverse } from '../algebra/reverse.js';
import { apply, clone } from '../dynamic/routines.js';
import { DeepError } from '../errors/deep-error.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import { composeEdits } from '../text/compose-edits.js';
import type { Entry } from './tree.js';

/** The operation that an entry has come to. */
export function operationOf({ operation, texts }: Entry): Operation | undefined {
  if (!operation || !texts || texts.length < 2) return operation;
  const edits = composeEdits(texts);
  if (edits) return edits.some((edit) => typeof edit === 'object') ? { ...operation, edits } : undefined;
  throw new DeepError(
    'INVALID_PATCH',
    `the text operations at ${JSON.stringify(operation.path)} don't follow one another`,
  );
}

/** Applies an operation to the value that `writer` writes, `depth` segments down its path. It tells whether that fits. */
export function foldInto(writer: Entry, operation: Operation, depth: number, strict: boolean): boolean {
  const { value } = writer.operation!;
  const result = attempt(() =>
    apply(writer.ownsValue ? value : clone(value), { ops: [inside(operation, depth)], strict }),
  );
  if (!result) return false;
  writer.operation = { ...writer.operation!, value: result.value };
  writer.ownsValue = true;
  return true;
}

/** What a value, `depth` segments down their paths, was before some operations. Nothing, if they don't tell. */
export function rewind(
  value: unknown,
  entries: Entry[],
  depth: number,
  strict: boolean,
): { value: unknown } | undefined {
  const ops = entries
    .flatMap((entry) => operationOf(entry) ?? [])
    .map((operation) => inside(operation, depth));
  return attempt(() => apply(clone(value), reverse({ ops, strict })));
}

function attempt(run: () => unknown): { value: unknown } | undefined {
  try {
    return { value: run() };
  } catch (error) {
    // The operations then stay as they are, and `apply` has the last word on them.
    if (error instanceof DeepError) return undefined;
    throw error;
  }
}

/** An operation as seen from `depth` segments down its path. */
function inside(operation: Operation, depth: number): Operation {
  const shorten = (pointer: string): string => ['', ...pointer.split('/').slice(depth + 1)].join('/');
  const lift = (keys?: SegmentKey[]): SegmentKey[] | undefined =>
    keys?.filter(({ at }) => at >= depth).map((key) => ({ ...key, at: key.at - depth }));
  const { path, keys, from, fromKeys, ...rest } = operation;
  const source = hasSource(operation) && { from: shorten(from!), fromKeys: lift(fromKeys) };
  return { ...rest, ...defined({ path: shorten(path), keys: lift(keys), ...source }) };
}
