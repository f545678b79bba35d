import { isAlias } from '../log/alias.js';
import {
  type Anchor,
  type Change,
  type Id,
  isNodeOp,
  isSameId,
  type NodeOp,
  type Op,
  type UndoOp,
} from '../log/operation.js';
import { type Delta, FORMAT_VERSION, type Lineage, Step, type Steps } from './delta.js';

/** Encodes changes. The delta shares only frozen data with them. */
export function writeDelta(changes: readonly Change[], { origin, isNamed }: Lineage): Delta {
  const actors: string[] = [];
  const writer = new Writer(actors);
  for (const change of changes) writer.change(change);
  const { steps, numbers, text, values, undos } = writer;
  const version = isNamed || writer.needsVersion2 ? FORMAT_VERSION : 1;
  const delta = { version, origin, actors, steps, numbers, text, values };
  return undos?.every(({ restores }) => restores)
    ? { ...delta, restores: writeRestores(undos, actors) }
    : delta;
}

function writeRestores(undos: readonly UndoOp[], actors: string[]): Steps {
  const writer = new Writer(actors);
  for (const { restores } of undos) {
    writer.steps += Step.group;
    for (const { actor, time, op } of restores!) {
      const { tick, length } = op;
      writer.change({ actor, tick, end: tick + length, time, after: [], ops: [op], isCompacted: false });
    }
  }
  const { steps, numbers, text, values } = writer;
  return { steps, numbers, text, values };
}

/** Up to this many actors, a search is quicker than a Map. */
const FEW_ACTORS = 8;

class Writer {
  steps = '';
  readonly numbers: number[] = [];
  text = '';
  readonly values: unknown[] = [];
  undos: UndoOp[] | undefined = undefined;
  needsVersion2 = false;
  #actorIndexes: Map<string, number> | undefined;
  #wall = 0;
  #node: Id | undefined;
  #targetActor: string | undefined;
  #reached = 0;

  constructor(private readonly actors: string[]) {}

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
    if (change.isCompacted) this.steps += Step.compacted;
    if (change.needs) for (const id of change.needs) this.#id(Step.needs, id);
    if (change.isCompacted || change.needs) this.needsVersion2 = true;
    for (const op of change.ops) this.#op(op);
  }

  #op(op: Op): void {
    if (isNodeOp(op)) {
      if (!this.#node || !isSameId(this.#node, op.node)) this.#id(Step.node, (this.#node = op.node));
      this.#nodeOp(op);
    } else if (op.kind === 'undo') {
      this.#target(Step.undo, op.target);
      this.numbers.push(op.count, op.level);
      (this.undos ??= []).push(op);
    } else {
      this.steps += Step[op.kind];
      if (op.kind === 'skip') this.numbers.push(op.length);
      else this.values.push(op.content);
    }
  }

  #nodeOp(op: NodeOp): void {
    switch (op.kind) {
      case 'insert':
      case 'fill':
        if (op.kind === 'insert') this.#anchor(op.anchor);
        this.steps += op.text ? Step[op.kind] : Step.places;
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
        for (const actor of op.knows ?? []) {
          this.steps += Step.knows;
          this.numbers.push(this.#indexOf(actor));
        }
        this.#named(op.content === undefined ? Step.remove : Step.set, op.name);
        if (op.content !== undefined) this.values.push(op.content);
        break;
      case 'increment':
        this.steps += op.total === undefined ? Step.increment : Step.total;
        this.numbers.push(op.amount);
        if (op.total !== undefined) this.numbers.push(op.total);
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
    if (isAlias(actor)) this.needsVersion2 = true;
    this.#actorIndexes?.set(actor, actors.length);
    return actors.push(actor) - 1;
  }
}
