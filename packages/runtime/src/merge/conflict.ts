import { DeepError } from '../errors/deep-error.js';
import { equal } from '../dynamic/routines.js';
import type { Operation } from '../patch/types.js';
import { isDoubt, placeOf, type Claim } from './claims.js';
import { identityOf } from './edits.js';

/** The operations on one side of a conflict, as their patches hold them. */
export interface ConflictSide<T> {
  /** The positions of those patches in the list given to `merge`. */
  patches: number[];
  ops: Operation<T>[];
}

/** Changes that can't both be kept. */
export interface Conflict<T> {
  /** Where they meet, as a path in the base. `-` stands for an inserted element. */
  path: string;
  earlier: ConflictSide<T>;
  later: ConflictSide<T>;
  /** Whether the changes may yet be independent, which `base` would tell. */
  needsBase: boolean;
}

/** The side that wins, or a value to write at the conflict's path in place of both. Nothing means `'later'`. */
export type ConflictResolution = 'earlier' | 'later' | { value: unknown } | undefined | void;

/** Whether two sides make the same changes. */
export function areIdentical(earlier: Claim[], later: Claim[]): boolean {
  return earlier.length === later.length && earlier.every((claim, index) => isSameEdit(claim, later[index]));
}

function isSameEdit(a: Claim, b: Claim): boolean {
  // An element's identity doesn't say where a move puts it.
  if (a.operation.op === 'move' && a.target.at(-1)?.slot !== b.target.at(-1)?.slot) return false;
  return equal(effectOf(a), effectOf(b));
}

function effectOf({ operation, target, source, reads, text }: Claim): unknown[] {
  const { op, value, unless } = operation;
  const last = target.at(-1);
  // Outside an array, adding a property and replacing it come to the same.
  const kind = op === 'add' && !last?.list && !last?.doubtful ? 'replace' : op;
  const content = text ? [text.at, text.old, text.value, text.length] : (operation.edits ?? value);
  return [kind, content, operation.if, unless, [target, source, ...reads.values()].map(identityOf)];
}

/** Describes the clash of two sides, and gives the edits that `resolve` keeps of them. */
export function settle<T>(
  earlier: Claim[],
  later: Claim[],
  resolve: (conflict: Conflict<T>) => ConflictResolution,
): Claim[] {
  const marks = [...clashes(earlier, later), ...clashes(later, earlier)];
  const certain = marks.filter((mark) => !isDoubt(mark));
  const places = (certain.length ? certain : marks).map(placeOf);
  const place = places.reduce((shortest, next) => (next.length < shortest.length ? next : shortest));
  const path = place.replace(/~\+[^/]*/g, '-');
  const needsBase = certain.length < marks.length;

  const choice = resolve({ path, earlier: sideOf(earlier), later: sideOf(later), needsBase }) ?? 'later';
  if (choice === 'earlier' || choice === 'later') return choice === 'earlier' ? earlier : later;
  const writer = Object.hasOwn(choice, 'value') && writerAt(place, earlier, later);
  if (!writer) {
    throw new DeepError(
      'INVALID_RESOLUTION',
      `the conflict at ${JSON.stringify(path)} needs 'earlier' or 'later'`,
    );
  }
  if (writer.operation.op === 'text') return [replacingText(writer, choice.value)];
  if (writer.operation.op === 'add')
    return [{ ...writer, operation: { ...writer.operation, value: choice.value } }];
  // The element stays in its slot.
  const target = writer.target.map((step) => ({ ...step, slot: undefined }));
  return [{ ...writer, target, operation: { ...writer.operation, op: 'replace', value: choice.value } }];
}

/** An edit that writes a whole value where `claim` changed a part of a string. */
function replacingText(claim: Claim, value: unknown): Claim {
  const { edits: _, ...rest } = claim.operation;
  return { ...claim, operation: { ...rest, op: 'replace', value }, text: undefined, overrulesText: true };
}

function clashes(markers: Claim[], avoiders: Claim[]): string[] {
  const avoided = new Set(avoiders.flatMap((claim) => claim.avoids));
  return markers.flatMap((claim) => claim.marks).filter((mark) => avoided.has(mark));
}

function sideOf<T>(claims: Claim[]): ConflictSide<T> {
  return {
    patches: [...new Set(claims.map((claim) => claim.patch))],
    ops: claims.map((claim) => claim.operation),
  };
}

/** An edit that writes the base's value at `place`, provided that one value there can stand for both sides. */
function writerAt(place: string, earlier: Claim[], later: Claim[]): Claim | undefined {
  const isInside = ({ target }: Claim): boolean => `${identityOf(target)}/`.startsWith(`${place}/`);
  if (![...earlier, ...later].every(isInside)) return undefined;
  const writers = [later[0], earlier[0]].filter(({ target }) => identityOf(target) === place);
  // A whole value's writer knows the `old` one, which a `text` doesn't.
  return (
    writers.find(({ operation }) => /add|remove|replace/.test(operation.op)) ??
    writers.find(({ operation }) => operation.op === 'text')
  );
}
