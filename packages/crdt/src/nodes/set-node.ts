import { ensure } from '../../../runtime/src/for-crdt.js';
import { isName, keyNamed, namesString, sortNames } from '../content/canonical.js';
import { Missing } from '../errors/errors.js';
import { type AddOp, type Id, INITIAL, keyOfId, type NodeOp, type Piece } from '../log/operation.js';
import type { Transaction } from './transaction.js';
import { Node } from './node.js';

interface Addition extends Id {
  /** How many reasons there are not to count it: discards in force, and its own undoing. */
  cancelled: number;
}

const SEEDED: Id = { actor: INITIAL, tick: 0 };

/** An observed-remove set: an `ORSet` or a `Set`. A removal cancels only the additions that it has seen. */
export class SetNode extends Node {
  /** The names of the members, kept up to date. */
  readonly content = new Set<string>();
  /** Every addition, under its id and name. */
  readonly #additions = new Map<string, Addition>();
  /** For each member, the additions that count. */
  readonly #counting = new Map<string, Set<Addition>>();

  constructor(kind: 'set' | 'orset', actor: string, tick: number, names: readonly string[]) {
    super(kind, actor, tick);
    for (const name of new Set(names)) this.#cancel(name, this.#note(name, SEEDED), -1);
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
    for (const target of Array.from(this.#counting.get(name) ?? [])) {
      transaction.perform(
        { kind: 'discard', tick: transaction.tick, length: 1, node: this, name, target },
        this,
      );
    }
  }

  /** Takes in the members that another initial value has. */
  reseed(names: readonly string[], transaction: Transaction): void {
    for (const name of names)
      if (!this.#additions.has(keyOf(name, SEEDED))) this.#add(name, SEEDED, transaction);
  }

  apply(op: NodeOp, transaction: Transaction): void {
    const { actor } = transaction;
    if (op.kind === 'discard') return this.enforce({ actor, time: undefined, op }, true, transaction);
    if (op.kind !== 'add' || !isName(op.name)) this.refuse(op);
    if (this.kind === 'set') transaction.guard?.admitMember(this, op.name);
    this.#add(op.name, { actor, tick: op.tick }, transaction);
  }

  enforce({ actor, op }: Piece, inForce: boolean, transaction: Transaction): void {
    const { name } = op as AddOp;
    const id = op.kind === 'discard' ? op.target : { actor, tick: op.tick };
    const addition = this.#additions.get(keyOf(name, id));
    if (!addition) throw new Missing('the addition', id);
    this.#change(name, addition, (op.kind === 'discard') === inForce ? 1 : -1, transaction);
  }

  #add(name: string, id: Id, transaction: Transaction): void {
    const addition = this.#note(name, id);
    transaction.onRollback(() => this.#additions.delete(keyOf(name, id)));
    this.#change(name, addition, -1, transaction);
  }

  /** Notes an addition that doesn't count yet. */
  #note(name: string, { actor, tick }: Id): Addition {
    const addition = { actor, tick, cancelled: 1 };
    this.#additions.set(keyOf(name, addition), addition);
    if (!namesString(name)) this.hasOtherKeys = true;
    return addition;
  }

  #change(name: string, addition: Addition, change: number, transaction: Transaction): void {
    const count = this.#counting.get(name)?.size ?? 0;
    const isMember = count - Number(!addition.cancelled) + Number(addition.cancelled + change === 0) > 0;
    if (isMember !== count > 0) {
      transaction.touch(this);
      if (this.kind === 'set') transaction.recorder?.member(this, name, isMember);
    }
    this.#cancel(name, addition, change);
    transaction.onRollback(() => this.#cancel(name, addition, -change));
  }

  #cancel(name: string, addition: Addition, change: number): void {
    const counting = ensure(this.#counting, name, () => new Set<Addition>());
    addition.cancelled += change;
    counting[addition.cancelled ? 'delete' : 'add'](addition);
    this.content[counting.size ? 'add' : 'delete'](name);
    if (!counting.size) this.#counting.delete(name);
  }
}

function keyOf(name: string, id: Id): string {
  return `${name}\n${keyOfId(id)}`;
}
