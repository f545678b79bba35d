import { DeepError } from '../../../runtime/src/index.js';
import { COUNTERS, type Timestamp } from '../time/clock.js';
import { isPlainObject, ticksFor } from '../content/content.js';
import { badDelta } from '../errors/errors.js';
import { type Anchor, type Change, type Id, INITIAL, type Op } from '../log/operation.js';
import { type Delta, FORMAT_VERSION, Step } from './delta.js';
import { readContent } from './read-content.js';

/** Decodes a delta that may come from anyone. The changes share nothing with it. */
export function readDelta(data: unknown, origin: string): Change[] {
  if (!isPlainObject(data)) {
    throw badDelta(typeof data === 'string' ? 'it is text, so JSON.parse it first' : 'it is no object');
  }
  const { actors, steps, numbers, text, values } = data;
  checkVersion(data.version, 'delta');
  const hasLists = Array.isArray(actors) && Array.isArray(numbers) && Array.isArray(values);
  const hasStrings = typeof data.origin === 'string' && typeof steps === 'string' && typeof text === 'string';
  if (data.version !== FORMAT_VERSION || !hasLists || !hasStrings) {
    throw badDelta('it needs version, origin, actors, steps, numbers, text and values');
  }
  if (data.origin !== origin) {
    throw new DeepError(
      'DIFFERENT_ORIGIN',
      "these replicas didn't start from the same value with the same tags: start one from a snapshot of the other",
    );
  }
  return new Reader(data as unknown as Delta).read();
}

/** Refuses a format from the future. */
export function checkVersion(version: unknown, what: string): void {
  if (typeof version !== 'number' || !(version > FORMAT_VERSION)) return;
  throw new DeepError(
    'UNSUPPORTED_VERSION',
    `the ${what} has format version ${version}, and this release reads version ${FORMAT_VERSION}`,
  );
}

interface OpenChange extends Change {
  time: Timestamp | undefined;
  readonly after: Id[];
}

class Reader {
  readonly #delta: Delta;
  readonly #changes: OpenChange[] = [];
  /** How much of each part of the delta has been read. */
  readonly #used = { steps: 0, numbers: 0, text: 0, values: 0 };
  #wall = 0;
  #node: Id | undefined;
  #anchor: Anchor;
  #targetActor = INITIAL;
  #reached = 0;

  constructor(delta: Delta) {
    this.#delta = delta;
  }

  read(): Change[] {
    const { steps, numbers, text, values } = this.#delta;
    const used = this.#used;
    for (; used.steps < steps.length; used.steps++) this.#step(steps[used.steps]);
    if (used.numbers < numbers.length || used.text < text.length || used.values < values.length) {
      throw badDelta('it holds more than its steps use');
    }
    if (this.#anchor || this.#changes.some(({ ops }) => !ops.length))
      throw badDelta('it has an unfinished change');
    return this.#changes;
  }

  #step(step: string): void {
    if (step === Step.change) return this.#startChange();
    const change = this.#changes.at(-1) ?? this.#refuse('belongs to no change');
    switch (step) {
      case Step.time:
        this.#wall += this.#number(-this.#wall, Number.MAX_SAFE_INTEGER - this.#wall);
        change.time = { wall: this.#wall, counter: this.#number(0, COUNTERS - 1), node: change.actor };
        break;
      case Step.after:
        change.after.push(this.#id());
        break;
      case Step.node:
        this.#node = this.#id();
        break;
      case Step.targetActor:
        this.#targetActor = this.#actor();
        break;
      case Step.leftOf:
      case Step.rightOf: {
        const { actor, tick } = this.#target();
        this.#anchor = { actor, tick, side: step === Step.leftOf ? 'left' : 'right' };
        break;
      }
      default: {
        const op = this.#op(step, change.end);
        change.ops.push(op);
        change.end += op.length;
        this.#anchor = undefined;
      }
    }
  }

  #startChange(): void {
    const { actor, tick } = this.#id();
    if (actor === INITIAL) this.#refuse('has no author');
    this.#changes.push({ actor, tick, end: tick, time: undefined, after: [], ops: [] });
    this.#targetActor = actor;
    this.#reached = tick;
  }

  #op(step: string, tick: number): Op {
    if (step === Step.undo) {
      return {
        kind: 'undo',
        tick,
        length: 1,
        target: this.#target(),
        count: this.#number(1),
        level: this.#number(1),
      };
    }
    const node = this.#node ?? this.#refuse('edits nothing');
    switch (step) {
      case Step.insert: {
        const length = this.#number(1, this.#delta.text.length - this.#used.text);
        const text = this.#delta.text.slice(this.#used.text, (this.#used.text += length));
        this.#reached = tick + length;
        return { kind: 'insert', tick, length, node, anchor: this.#anchor, text };
      }
      case Step.delete:
      case Step.backspace: {
        const target = this.#target();
        return {
          kind: 'delete',
          tick,
          length: this.#number(1),
          node,
          target,
          backward: step === Step.backspace,
        };
      }
      case Step.place:
        return { kind: 'place', tick, length: 1, node, name: this.#name(), anchor: this.#anchor };
      case Step.set:
      case Step.remove: {
        const name = this.#name();
        const content = step === Step.set ? readContent(this.#value()) : undefined;
        return { kind: 'set', tick, length: ticksFor(content), node, name, content };
      }
      case Step.increment:
        return { kind: 'increment', tick, length: 1, node, amount: this.#number(Number.MIN_SAFE_INTEGER) };
      case Step.add:
        return { kind: 'add', tick, length: 1, node, name: this.#name() };
      case Step.discard:
        return { kind: 'discard', tick, length: 1, node, name: this.#name(), target: this.#target() };
      default:
        return this.#refuse('is unknown');
    }
  }

  #target(): Id {
    this.#reached -= this.#number(this.#reached - Number.MAX_SAFE_INTEGER, this.#reached);
    return { actor: this.#targetActor, tick: this.#reached };
  }

  #id(): Id {
    return { actor: this.#actor(), tick: this.#number(0) };
  }

  #actor(): string {
    const actor: unknown = this.#delta.actors[this.#number(0)];
    return typeof actor === 'string' ? actor : this.#refuse('names an unknown actor');
  }

  #name(): string {
    const name = this.#value();
    return typeof name === 'string' ? name : this.#refuse('has no name');
  }

  #value(): unknown {
    const value = this.#delta.values[this.#used.values++];
    return value === undefined ? this.#refuse('has no value') : value;
  }

  #number(least: number, most = Number.MAX_SAFE_INTEGER): number {
    const number = this.#delta.numbers[this.#used.numbers++];
    if (Number.isSafeInteger(number) && number >= least && number <= most) return number;
    return this.#refuse('has a number that is missing or out of range');
  }

  #refuse(problem: string): never {
    throw badDelta(`its step ${this.#used.steps} ${problem}`);
  }
}
