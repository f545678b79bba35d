// Operations name places by index, and an index depends on what came before. An edit names them by identity instead.
import { adds, appends, hasSource, keyAt, looksLikeIndex, writes } from '../algebra/operations.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import type { TextChange } from '../text/changes.js';
import { ensure } from '../values/graph.js';
import { segmentOf } from '../schema/key-text.js';
import { mapConditionPaths } from './conditions.js';
import { growthOf, type Slot } from '../patch/slots.js';
import { createList, fill, indexOf, insert, slotAt, type List } from './list.js';
import type { Indexes, Survey } from './survey.js';

/** One segment of a path. */
export interface Step {
  /** The segment as written. */
  segment: string;
  /** The container's identity: its pointer in the base, with a name in place of each inserted element. */
  parent: string;
  /** The segment, or in an array, the element's id. */
  id: string;
  /** Set where the container is known to be an array. */
  list?: List;
  /** The index in that array, as the operation's own patch saw it. Unset for `-` where there is no base. */
  index?: number;
  /** Set where the operation inserts or removes the element. */
  slot?: Slot;
  /** The element's key, in a keyed array. */
  key?: string;
  /** Set where only the base could tell an array's index from a record's key. */
  doubtful?: boolean;
}

/** An operation, with its paths resolved. */
export interface Edit {
  operation: Operation;
  /** Which patch it is from, and which of its operations. */
  patch: number;
  index: number;
  target: Step[];
  source: Step[];
  /** The paths in its conditions. */
  reads: Map<string, Step[]>;
  /** Whether it changes anything. `undefined` where its condition leaves that open. */
  changes: boolean | undefined;
  /** Set where it is one change of a `text`: with the string's length, and a number that overlapping changes share. */
  text?: TextChange & { length: number; stretch: number };
  /** Set where it writes the string that `resolve` gave, in place of every change inside that string. */
  overrulesText?: boolean;
}

/** The identity of the place that some steps lead to. */
export function identityOf(steps: Step[]): string {
  const last = steps.at(-1);
  return last ? `${last.parent}/${last.id}` : '';
}

/**
 * Resolves the operations of one patch, as if it were alone. `lists` holds the arrays known so far, by identity, and
 * gains those that this patch reveals.
 */
export function readEdits(
  ops: Operation[],
  patch: number,
  lists: Map<string, List>,
  surveys?: Survey[],
): Edit[] {
  const edits = ops.map((operation, index): Edit => {
    const { op, path, from, keys, fromKeys, value } = operation;
    const survey = surveys?.[index];
    const isCertain = !operation.if && !operation.unless;
    const changes = writes(operation) && (survey ? survey.runs : isCertain || undefined);
    const resolve = (pointer: string, name: string, segmentKeys?: SegmentKey[]): Step[] =>
      resolvePath(
        pointer,
        lists,
        segmentKeys,
        survey?.indexes.get(name),
        name === 'path' ? operation : undefined,
      );

    const reads = new Map<string, Step[]>();
    mapConditionPaths(operation, (read) => {
      reads.set(read, resolve(read, read));
      return read;
    });
    const source = hasSource(operation) ? resolve(from!, 'from', fromKeys) : [];
    if (changes && op === 'move') vacate(source);
    const target = resolve(op === 'log' ? '' : path, 'path', keys);
    if (changes && op === 'remove') vacate(target);

    const last = target.at(-1);
    if (changes && adds(operation) && last?.list) {
      const origin = source.at(-1);
      const isReordering = op === 'move' && origin?.list === last.list;
      const id = isReordering ? origin.id : newId(last, `${patch}.${index}`);
      const content = [op, value, identityOf(source)];
      last.slot = insert(last.list, last.index ?? growthOf(last.list), id, content, operation.unordered);
      last.id = last.slot.id;
    }
    return { operation, patch, index, target, source, reads, changes };
  });
  for (const { operation, source, target } of [...edits].reverse()) {
    fillLast(target, operation.op === 'remove');
    fillLast(source, true);
  }
  return edits;
}

/** Fills or empties the slot at the end of a path, if the operation inserts or removes there. */
function fillLast(steps: Step[], isFilled: boolean): void {
  const last = steps.at(-1);
  if (last?.slot) fill(last.list!, last.slot, isFilled);
}

function resolvePath(
  pointer: string,
  lists: Map<string, List>,
  keys: SegmentKey[] | undefined,
  indexes: Indexes | undefined,
  operation: Operation | undefined,
): Step[] {
  const listAt = (identity: string): List => ensure(lists, identity, createList);
  let parent = '';
  return pointer
    .split('/')
    .slice(1)
    .map((segment, position, { length }) => {
      const endsPath = operation && position === length - 1;
      const step: Step = { segment, parent, id: segment };
      const key = keyAt(keys, position);
      const isKeyed = key?.by !== undefined;
      if (isKeyed) step.key = escapeSegment(segmentOf(key.is));

      if (indexes) step.index = indexes[position];
      else if (endsPath && appends(operation)) {
        // With the length unknown, what is appended has a list of its own.
        listAt(parent);
        step.list = listAt(`${parent}/-`);
      } else if (looksLikeIndex(segment)) {
        if (isKeyed || lists.has(parent) || (endsPath && operation.unordered)) step.index = +segment;
        else step.doubtful = !key;
      }
      if (step.index !== undefined) step.id = slotAt((step.list = listAt(parent)), step.index).id;
      parent += `/${step.id}`;
      return step;
    });
}

function vacate(steps: Step[]): void {
  const last = steps.at(-1);
  if (last?.index === undefined) return;
  last.slot = slotAt(last.list!, last.index);
  fillLast(steps, false);
}

/** Names an inserted element: by its key, so that two patches can't both insert it. No segment starts with `~+`. */
function newId({ list, key }: Step, serial: string): string {
  const id = `~+${key}`;
  return key === undefined || list!.homes.get(id)?.size ? `~+~${serial}` : id;
}

/** Replays an edit on the lists, and gives its operation with the indexes that hold at this point. */
export function writeEdit({ operation, target, source, reads }: Edit): Operation {
  const written = mapConditionPaths(operation, (read) => pointerOf(reads.get(read)!));
  if (hasSource(operation)) written.from = pointerOf(source);
  fillLast(source, false);
  fillLast(target, true);
  if (operation.op !== 'log') written.path = pointerOf(target);
  if (operation.op === 'remove') fillLast(target, false);
  return written;
}

function pointerOf(steps: Step[]): string {
  return steps
    .map(({ list, id, index, segment }) => `/${index === undefined ? segment : indexOf(list!, id)}`)
    .join('');
}
