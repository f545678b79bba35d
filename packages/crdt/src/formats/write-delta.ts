import { type Anchor, type Change, type Id, isSameId, type NodeOp, type Op } from '../log/operation.js';
import { type Delta, FORMAT_VERSION, Step } from './delta.js';

/** Encodes changes. The delta shares only frozen data with them. */
export function writeDelta(changes: readonly Change[], origin: string): Delta {
  const writer = new Writer();
  for (const change of changes) writer.change(change);
  const { actors, steps, numbers, text, values } = writer;
  return { version: FORMAT_VERSION, origin, actors, steps, numbers, text, values };
}

/** Up to this many actors, a search is quicker than a Map. */
const FEW_ACTORS = 8;

class Writer {
  readonly actors: string[] = [];
  steps = '';
  readonly numbers: number[] = [];
  text = '';
  readonly values: unknown[] = [];
  #actorIndexes: Map<string, number> | undefined;
  #wall = 0;
  #node: Id | undefined;
  #targetActor: string | undefined;
  #reached = 0;

  change(change: Change): void {
    this.#id(Step.change, change);
    this.#targetActor = change.actor;
    this.#reached = change.tick;
    if (change.time) {
      this.steps += Step.time;
      this.numbers.push(change.time.wall - this.#wall, change.time.counter);
      this.#wall = change.time.wall;
    }
    for (const id of change.after) this.#id(Step.after, id);
    for (const op of change.ops) this.#op(op);
  }

  #op(op: Op): void {
    if (op.kind === 'undo') {
      this.#target(Step.undo, op.target);
      this.numbers.push(op.count, op.level);
      return;
    }
    if (!this.#node || !isSameId(this.#node, op.node)) this.#id(Step.node, (this.#node = op.node));
    this.#nodeOp(op);
  }

  #nodeOp(op: NodeOp): void {
    switch (op.kind) {
      case 'insert':
        this.#anchor(op.anchor);
        this.steps += Step.insert;
        this.numbers.push(op.length);
        this.text += op.text;
        this.#reached = op.tick + op.length;
        break;
      case 'delete':
        this.#target(op.backward ? Step.backspace : Step.delete, op.target);
        this.numbers.push(op.length);
        break;
      case 'place':
        this.#anchor(op.anchor);
        this.#named(Step.place, op.name);
        break;
      case 'set':
        this.#named(op.content === undefined ? Step.remove : Step.set, op.name);
        if (op.content !== undefined) this.values.push(op.content);
        break;
      case 'increment':
        this.steps += Step.increment;
        this.numbers.push(op.amount);
        break;
      case 'add':
        this.#named(Step.add, op.name);
        break;
      case 'discard':
        this.#target(Step.discard, op.target);
        this.values.push(op.name);
    }
  }

  #named(step: string, name: string): void {
    this.steps += step;
    this.values.push(name);
  }

  #anchor(anchor: Anchor): void {
    if (anchor) this.#target(anchor.side === 'left' ? Step.leftOf : Step.rightOf, anchor);
  }

  #target(step: string, { actor, tick }: Id): void {
    if (actor !== this.#targetActor) {
      this.steps += Step.targetActor;
      this.numbers.push(this.#indexOf((this.#targetActor = actor)));
    }
    this.steps += step;
    this.numbers.push(this.#reached - tick);
    this.#reached = tick;
  }

  #id(step: string, { actor, tick }: Id): void {
    this.steps += step;
    this.numbers.push(this.#indexOf(actor), tick);
  }

  #indexOf(actor: string): number {
    const { actors } = this;
    if (actors.length > FEW_ACTORS)
      this.#actorIndexes ??= new Map(actors.map((each, index) => [each, index]));
    const index = this.#actorIndexes ? (this.#actorIndexes.get(actor) ?? -1) : actors.indexOf(actor);
    if (index >= 0) return index;
    this.#actorIndexes?.set(actor, actors.length);
    return actors.push(actor) - 1;
  }
}
