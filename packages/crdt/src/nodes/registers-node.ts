import { isName } from '../content/canonical.js';
import type { SetOp } from '../log/operation.js';
import type { Transaction } from './transaction.js';
import { Whole } from '../content/whole.js';
import type { Child } from './child.js';
import { Node } from './node.js';
import { type Entry, type Named, ParentNode } from './parent-node.js';
import { winnerOf } from './register.js';

/** The name of the one entry of an `LWW`, and of the root. */
export const ONLY = '';

/** An `LWWMap`, or an `LWW`, which has one entry. Their values are replaced whole. */
export class RegistersNode extends ParentNode {
  /** The value of each name, kept up to date. */
  readonly content = new Map<string, unknown>();

  override seed(name: string, child: Child): Entry {
    this.#show(name, child);
    return super.seed(name, child);
  }

  override get state(): ReadonlyMap<string, unknown> {
    return this.content;
  }

  assemble(): Map<string, unknown> {
    return new Map(this.content);
  }

  segmentOf({ name }: Named): string {
    return name;
  }

  protected accepts({ name }: SetOp, child: Child | undefined): boolean {
    if (child instanceof Node) return false;
    return this.kind === 'lww' ? name === ONLY && child !== undefined : isName(name);
  }

  protected settle(entry: Entry, transaction?: Transaction): void {
    const child = winnerOf(entry.values)?.value;
    if (child === entry.child) return;
    transaction?.touch(this);
    entry.child = child;
    this.#show(entry.name, child);
  }

  #show(name: string, child: Child | undefined): void {
    if (child === undefined) this.content.delete(name);
    else this.content.set(name, child instanceof Whole ? child.value : child);
  }
}
