import { register } from '../../../runtime/src/index.js';
import type { Tagged } from '../content/content.js';
import { frozenCopy, wholeContent } from '../content/whole.js';
import type { Transaction } from '../nodes/transaction.js';
import { ONLY, type RegistersNode } from '../nodes/registers-node.js';
import { type ClockOption, Convergent } from './convergent.js';

/** A value that is replaced whole: of concurrent writes, the last wins. */
export class LWW<T> extends Convergent<ReadonlyMap<string, unknown>> {
  static {
    register(this, {
      name: 'deep.LWW',
      encode: (lww) => [lww.value],
      decode: (data) => new LWW((data as unknown[])[0]),
    });
  }

  constructor(value: T, { clock }: ClockOption = {}) {
    super(new Map([[ONLY, frozenCopy(value)]]), clock);
  }

  /** A frozen copy of what was last written. */
  get value(): T {
    return this.read().get(ONLY) as T;
  }

  /** Writes `value`. Even if it is the current value, this wins over earlier writes that haven't arrived yet. */
  set(value: T): this {
    const content = wholeContent(value);
    return this.write<RegistersNode>((node, transaction) => node.set(ONLY, content, transaction));
  }

  /** The value, without its history. */
  toJSON(): T {
    return this.value;
  }

  /** @internal */
  toContent(): Tagged {
    return Object.freeze(['lww', wholeContent(this.value)] as const);
  }

  /** @internal */
  protected emptyContent(): Tagged {
    return ['lww', null];
  }

  /** @internal */
  protected fill(node: RegistersNode, transaction: Transaction): void {
    node.set(ONLY, wholeContent(this.value), transaction);
  }
}
