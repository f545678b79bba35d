import { DeepError } from '../../../runtime/src/index.js';
import { isPlainObject } from '../content/content.js';
import { badArgument } from '../errors/errors.js';
import { INITIAL, keyOfId } from '../log/operation.js';
import type { TextNode } from '../nodes/text-node.js';
import { isCount } from '../time/clock.js';

/** A place in a `Text` that stays with the character after it, on every replica. Plain JSON, not meant to be read. */
export interface Cursor {
  /** The text that it is in. */
  readonly text: string;
  /** The character that it stands before, or `null` for the end. */
  readonly before: readonly [actor: string, tick: number] | null;
}

export function cursorAt(node: TextNode, index: number): Cursor {
  const id = index < node.length ? node.idAt(index) : undefined;
  return { text: keyOfId(node), before: id ? [id.actor, id.tick] : null };
}

export function indexOfCursor(node: TextNode, cursor: Cursor): number {
  if (!isCursor(cursor)) throw badArgument('indexOfCursor takes what cursorAt gave');
  const { text, before } = cursor;
  // A typed character's id is unique. The end, and the characters that a text starts with, need the text's.
  const isOwn = text === keyOfId(node) || (before !== null && before[0] !== INITIAL);
  const index = before ? node.indexOf({ actor: before[0], tick: before[1] }) : node.length;
  if (isOwn && index !== undefined) return index;
  throw new DeepError(
    'UNKNOWN_CURSOR',
    "the cursor is in another Text, or at a character that hasn't arrived yet",
  );
}

function isCursor(data: unknown): data is Cursor {
  if (!isPlainObject(data) || typeof data.text !== 'string') return false;
  const { before } = data;
  return before === null || (Array.isArray(before) && typeof before[0] === 'string' && isCount(before[1]));
}
