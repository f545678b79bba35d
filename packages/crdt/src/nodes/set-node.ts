import { ensure } from '../../../runtime/src/for-crdt.js';
import { isName, keyNamed, sortNames } from '../content/canonical.js';
import { type AddOp, type Id, INITIAL, isSameId, type NodeOp } from '../log/operation.js';
import type { Transaction } from './transaction.js';
import { Node } from './node.js';

interface Addition extends Id {
  /** How many reasons there are not to count it: discards in force, and its own undoing. */
  cancelled: number;
}

/** An observed-remove set: an `ORSet` or a `Set`. A removal cancels only the additions that it has seen. */
export class SetNode extends Node {
  /** The names of the members, kept up to date. */
  readonly content: Set<string>;
  readonly #additions = new Map<string, Addition[]>();

  constructor(kind: 'set' | 'orset', actor: string, tick: number, names: readonly string[]) {
    super(kind, actor, tick);
    this.content = new Set(names);
    for (const name of names) this.#additions.set(name, [{ actor: INITIAL, tick: 0, cancelled: 0 }]);
  }

  override get state(): ReadonlySet<string> {
    return this.content;
  }

  assemble(): Set<unknown> {
    return new Set(this.kind === 'set' ? sortNames(this.content).map(keyNamed) : this.content);
  }

  add(name: string, transaction: Transaction): void {
    transaction.perform({ kind: 'add', tick: transaction.tick, length: 1, node: this, name }, this);
  }

  delete(name: string, transaction: Transaction): void {
    for (const target of this.#additions.get(name) ?? []) {
      if (target.cancelled) continue;
      transaction.perform(
        { kind: 'discard', tick: transaction.tick, length: 1, node: this, name, target },
        this,
      );
    }
  }

  apply(op: NodeOp, transaction: Transaction): void {
    if (op.kind === 'add' && isName(op.name)) {
      if (this.kind === 'set') transaction.guard?.admitMember(this, op.name);
      const additions = ensure(this.#additions, op.name, () => []);
      additions.push({ actor: transaction.actor, tick: op.tick, cancelled: 1 });
      transaction.onRollback(() => additions.pop());
    } else if (op.kind !== 'discard') this.refuse(op);
    this.enforce(op, transaction.actor, true, transaction);
  }

  enforce(op: NodeOp, actor: string, inForce: boolean, transaction: Transaction): void {
    const { name } = op as AddOp;
    const id = op.kind === 'discard' ? op.target : { actor, tick: op.tick };
    const additions = this.#additions.get(name) ?? [];
    const addition = additions.findLast((candidate) => isSameId(candidate, id)) ?? this.refuse(op);
    const change = (op.kind === 'discard') === inForce ? 1 : -1;

    addition.cancelled += change;
    const was = this.content.has(name);
    const is = additions.findLast(({ cancelled }) => !cancelled) !== undefined;
    if (is !== was) {
      transaction.touch(this);
      if (this.kind === 'set') transaction.recorder?.member(this, name, is);
    }
    this.#show(name, is);
    transaction.onRollback(() => {
      addition.cancelled -= change;
      this.#show(name, was);
    });
  }

  #show(name: string, isMember: boolean): void {
    if (isMember) this.content.add(name);
    else this.content.delete(name);
  }
}
