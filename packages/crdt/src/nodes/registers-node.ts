import { isName } from '../content/canonical.js';
import { isGone, isWhole } from '../content/content.js';
import type { SetOp } from '../log/operation.js';
import type { Transaction } from './transaction.js';
import { Whole } from '../content/whole.js';
import type { Child } from './child.js';
import { type Entry, type Named, ParentNode } from './parent-node.js';
import type { Write } from './register.js';

/** The name of the one entry of an `LWW`, and of the root. */
export const ONLY = '';

/** An `LWWMap`, or an `LWW`, which has one entry. Their values are replaced whole. */
export class RegistersNode extends ParentNode {
  /** The value of each name, kept up to date. */
  readonly content = new Map<string, unknown>();

  override seed(name: string, write: Write<Child | undefined>): Entry {
    this.#note(name, write.value);
    return super.seed(name, write);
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

  accepts({ name, content }: SetOp): boolean {
    if (content !== undefined && !isWhole(content) && !isGone(content)) return false;
    return this.kind === 'lww' ? name === ONLY && content !== undefined : isName(name);
  }

  protected show(entry: Entry, child: Child | undefined, transaction?: Transaction): void {
    if (child === entry.child) return;
    transaction?.touch(this);
    entry.child = child;
    this.#note(entry.name, child);
  }

  #note(name: string, child: Child | undefined): void {
    if (child === undefined) this.content.delete(name);
    else this.content.set(name, child instanceof Whole ? child.value : child);
  }
}
