import { register } from '../../../runtime/src/index.js';
import { isCount } from '../time/clock.js';
import type { Tagged } from '../content/content.js';
import type { Transaction } from '../nodes/transaction.js';
import { badArgument } from '../errors/errors.js';
import type { TextNode } from '../nodes/text-node.js';
import { hasLoneSurrogate } from '../content/surrogates.js';
import { Convergent } from './convergent.js';

/** Text that several people can edit at once. Indexes count UTF-16 units, as a string's do. */
export class Text extends Convergent<string> {
  static {
    register(this, {
      name: 'deep.Text',
      encode: (text) => text.toString(),
      decode: (data) => new Text(data as string),
    });
  }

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
