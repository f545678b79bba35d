import { segmentOf, type Fields } from '../../../runtime/src/for-crdt.js';
import { isName, keyNamed, namesString } from '../content/canonical.js';
import type { ContentRecord } from '../content/content.js';
import type { SetOp } from '../log/operation.js';
import type { Transaction } from './transaction.js';
import type { Child } from './child.js';
import { Node, type ReadChild } from './node.js';
import { type Entry, type Named, ParentNode } from './parent-node.js';
import { compareFirstWrites, type Write } from './register.js';

/** An object, a tuple or a `Map`; or the root, whose one entry holds the document. */
export class FieldsNode extends ParentNode {
  /** An object's ignored fields, which only this replica has. */
  ignored: ReadonlyMap<string, unknown> | undefined = undefined;
  /** How many entries are present. */
  size = 0;
  /** What an object was created with. Each version of an app that has it in its initial value adds one. */
  records: readonly ContentRecord[] | undefined = undefined;
  /** What the write that made an object `knows`. */
  knows: readonly string[] | undefined = undefined;

  override seed(name: string, write: Write<Child | undefined>): Entry {
    if (write.value !== undefined) this.size++;
    this.#noteKey(name);
    return super.seed(name, write);
  }

  /** The entries that are present, in the order of their first writes, which is the same on every replica. */
  present(): Entry[] {
    const entries: Entry[] = [];
    for (const entry of this.entries.values()) if (entry.child !== undefined) entries.push(entry);
    return entries.sort((a, b) => compareFirstWrites(a.values[0], b.values[0]));
  }

  /** Writes an ignored field, or with `undefined` removes it. */
  setIgnored(name: string, value: unknown, transaction: Transaction): void {
    const before = this.ignored;
    const ignored = new Map(before);
    if (value === undefined) ignored.delete(name);
    else ignored.set(name, value);
    transaction.touch(this);
    if (transaction.recorder) transaction.recorder.sawIgnored = true;
    this.ignored = ignored;
    transaction.onRollback(() => (this.ignored = before));
  }

  assemble(read: ReadChild): unknown {
    const entries = this.present();
    if (this.kind === 'tuple') return entries.map((entry) => read(entry.child!));
    if (this.kind === 'map')
      return new Map(entries.map((entry) => [keyNamed(entry.name), read(entry.child!)]));
    const object: Fields = {};
    for (const entry of entries) object[entry.name] = read(entry.child!);
    return object;
  }

  segmentOf({ name }: Named): string {
    return this.kind === 'map' ? segmentOf(keyNamed(name)) : name;
  }

  accepts({ name, content }: SetOp): boolean {
    if (this.kind === 'object') return name !== '__proto__' && name !== this.home!.owner.by;
    if (this.kind === 'map') return isName(name);
    return content !== undefined && this.entries.has(name);
  }

  protected show(entry: Entry, child: Child | undefined, transaction?: Transaction): void {
    this.#noteKey(entry.name);
    // Even a write that loses can be the entry's first, and so change the order of the keys.
    if (child === entry.child && !(child !== undefined && transaction?.wrote(entry.values[0]))) return;
    transaction?.touch(this, !(child instanceof Node || entry.child instanceof Node));
    if (child !== entry.child) transaction?.recorder?.write(entry, entry.child, child);
    this.size += Number(child !== undefined) - Number(entry.child !== undefined);
    entry.child = child;
  }

  #noteKey(name: string): void {
    if (this.kind === 'map' && !namesString(name)) this.hasOtherKeys = true;
  }
}
