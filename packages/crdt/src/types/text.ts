import { DeepError, register } from '../../../runtime/src/index.js';
import { isCount } from '../time/clock.js';
import type { Tagged } from '../content/content.js';
import type { Transaction } from '../nodes/transaction.js';
import { badArgument } from '../errors/errors.js';
import type { TextNode } from '../nodes/text-node.js';
import { hasLoneSurrogate } from '../content/surrogates.js';
import { Convergent } from './convergent.js';
import { type Cursor, cursorAt, indexOfCursor } from './cursor.js';

/** Text that several people can edit at once. Indexes count UTF-16 units, as a string's do. */
export class Text extends Convergent<string> {
  static {
    register(this, {
      name: 'deep.Text',
      encode: (text) => text.toString(),
      decode: (data) => new Text(data as string),
    });
  }

  /** For a part of a replica's value: the way to the node that it was read from. */
  #source: TextNode['handle'] | undefined;

  constructor(text = '') {
    super(checked(text));
  }

  /** The number of UTF-16 units. */
  get length(): number {
    return (this.node as TextNode | undefined)?.length ?? this.state.length;
  }

  /** Inserts `text` at `index`. An index inside a surrogate pair stands for the start of the pair. */
  insert(index: number, text: string): this {
    this.#checkRange(index, 0);
    if (!checked(text)) return this;
    return this.write<TextNode>((node, transaction) => node.insert(index, text, transaction));
  }

  /** Deletes `length` units from `index` on, and the rest of any surrogate pair that the range cuts. */
  delete(index: number, length: number): this {
    this.#checkRange(index, length);
    if (!length) return this;
    return this.write<TextNode>((node, transaction) => node.delete(index, length, transaction));
  }

  /** The place before the character at `index`, or the end, as JSON that any replica can resolve. */
  cursorAt(index: number): Cursor {
    this.#checkRange(index, 0);
    return cursorAt(this.#currentNode(), index);
  }

  /** Where `cursor` is now. If its character was deleted, that is where the character would be. */
  indexOfCursor(cursor: Cursor): number {
    return indexOfCursor(this.#currentNode(), cursor);
  }

  /** The text as a string. */
  override toString(): string {
    return this.read();
  }

  /** The text as a string, without its history. */
  toJSON(): string {
    return this.read();
  }

  /** @internal */
  toContent(): Tagged {
    return Object.freeze(['text', this.read()] as const);
  }

  /** @internal */
  protected emptyContent(): Tagged {
    return ['text', ''];
  }

  /** @internal */
  protected fill(node: TextNode, transaction: Transaction): void {
    if (this.state) node.insert(0, this.state, transaction);
  }

  /** @internal Says which node this was read from. */
  readFrom(node: TextNode): void {
    this.#source = node.handle;
  }

  #currentNode(): TextNode {
    if (!Object.isFrozen(this)) return this.openNode() as TextNode;
    if (!this.#source)
      throw badArgument('a Text that is replaced whole, as inside an atomic value, has no cursors');
    const { node } = this.#source;
    if (node && (node.snapshot === this || node.state === this.state)) return node;
    throw new DeepError(
      'STALE_VALUE',
      'this Text has changed since it was read: use that of replica.value, or in an edit that of the draft',
    );
  }

  #checkRange(index: number, length: number): void {
    if (isCount(index) && isCount(length) && index + length <= this.length) return;
    const range =
      length === 0 ? `index ${String(index)}` : `${String(length)} units at index ${String(index)}`;
    throw badArgument(`a Text of length ${this.length} has no ${range}`);
  }
}

function checked(text: string): string {
  if (typeof text !== 'string')
    throw badArgument(`a Text takes strings, and got a value of type ${typeof text}`);
  if (hasLoneSurrogate(text)) throw badArgument("a Text can't hold half of a surrogate pair");
  return text;
}
