import { DeepError } from '../../../runtime/src/index.js';
import { appended } from '../sorted/appended.js';
import { COUNTERS, type Timestamp } from '../time/clock.js';
import { hasHoles, isPlainObject, isRecord, ticksFor } from '../content/content.js';
import { badDelta } from '../errors/errors.js';
import {
  type Anchor,
  type Change,
  type Id,
  INITIAL,
  isNodeOp,
  type Op,
  type Piece,
  type UndoOp,
} from '../log/operation.js';
import { isAlias } from '../log/alias.js';
import { type Delta, FORMAT_VERSION, SHORT_ORIGIN, Step, type Steps } from './delta.js';
import { readContent } from './read-content.js';

/** Checks the outline of a delta that may come from anyone. */
export function checkDelta(data: unknown): asserts data is Delta {
  if (!isPlainObject(data)) throw badDelta(`it is ${describeStranger(data)}`);
  const { version, origin, actors, restores } = data;
  checkVersion(version, 'delta');
  const hasHead =
    (version === 1 || version === FORMAT_VERSION) && typeof origin === 'string' && Array.isArray(actors);
  if (!hasHead || !hasSteps(data))
    throw badDelta('it needs version, origin, actors, steps, numbers, text and values');
  if (restores !== undefined && !(isPlainObject(restores) && hasSteps(restores)))
    throw badDelta('its restores need steps, numbers, text and values');
}

function describeStranger(data: unknown): string {
  if (typeof data === 'string') return 'text, so JSON.parse it first';
  return ArrayBuffer.isView(data) || data instanceof ArrayBuffer
    ? 'bytes, so decodeDelta it first'
    : 'no object';
}

function hasSteps({ steps, numbers, text, values }: Record<string, unknown>): boolean {
  return (
    typeof steps === 'string' && Array.isArray(numbers) && typeof text === 'string' && Array.isArray(values)
  );
}

/** Whether a delta belongs to the document with this origin. */
export function hasOrigin(delta: Delta, origin: string): boolean {
  if (delta.origin === origin) return true;
  return delta.version > 1 && delta.origin.length === SHORT_ORIGIN && origin.endsWith(delta.origin);
}

/** Decodes a delta that `checkDelta` passed. The changes share nothing with it. `resolve` undoes aliases. */
export function readDelta(delta: Delta, resolve: (name: string) => string = (name) => name): Change[] {
  const actors = delta.actors.map((name) => (typeof name === 'string' ? resolve(name) : name));
  const reader = new Reader(delta, actors, false);
  const changes = reader.read();
  if (delta.restores) attachRestores(reader.undos ?? [], new Reader(delta.restores, actors, true));
  // Whoever an alias stands for has to arrive first, so that no alias gets into a log.
  for (const actor of changes.length ? actors : [])
    if (typeof actor === 'string' && isAlias(actor)) (changes[0].needs ??= []).push({ actor, tick: 1 });
  return changes;
}

function attachRestores(undos: readonly UndoOp[], reader: Reader): void {
  const changes = reader.read();
  const groups = reader.groups ?? [];
  if (groups.length !== undos.length || (groups[0] ?? changes.length) > 0)
    throw badDelta("its restores don't match its undos");
  for (const [index, undo] of undos.entries())
    undo.restores = changes.slice(groups[index], groups[index + 1]).map(pieceOf);
}

function pieceOf({ actor, time, ops: [op, other] }: Change): Piece {
  if (other || !isNodeOp(op)) throw badDelta('it restores what is no single write');
  return { actor, time, op };
}

/** Refuses a format from the future. */
export function checkVersion(version: unknown, what: string): void {
  if (typeof version !== 'number' || !(version > FORMAT_VERSION)) return;
  throw new DeepError(
    'UNSUPPORTED_VERSION',
    `the ${what} has format version ${version}, and this release reads up to version ${FORMAT_VERSION}`,
  );
}

/** Whether only compaction makes such an operation. */
function isCompactedOp(op: Op): boolean {
  if (op.kind === 'insert') return !op.text;
  if (op.kind === 'increment') return op.total !== undefined;
  return op.kind === 'set' || op.kind === 'initial' ? hasHoles(op.content) : op.kind === 'skip';
}

interface OpenChange extends Change {
  time: Timestamp | undefined;
  readonly after: Id[];
  ops: Op[];
  isCompacted: boolean;
  needs?: Id[];
}

class Reader {
  undos: UndoOp[] | undefined = undefined;
  /** Among restores: the index of the first change that each undo carries. */
  groups: number[] | undefined = undefined;
  readonly #delta: Steps;
  #changes: OpenChange[] = [];
  /** How much of each part of the delta has been read. */
  readonly #used = { steps: 0, numbers: 0, text: 0, values: 0 };
  #wall = 0;
  #node: Id | undefined;
  #anchor: Anchor;
  #knows: string[] | undefined;
  #targetActor = INITIAL;
  #reached = 0;

  constructor(
    delta: Steps,
    private readonly actors: readonly string[],
    private readonly isRestoring: boolean,
  ) {
    this.#delta = delta;
  }

  read(): OpenChange[] {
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
    if (step === Step.group && this.isRestoring) return void (this.groups ??= []).push(this.#changes.length);
    const change = this.#changes.at(-1) ?? this.#refuse('belongs to no change');
    switch (step) {
      case Step.time:
        this.#wall += this.#number(-this.#wall, Number.MAX_SAFE_INTEGER - this.#wall);
        change.time = { wall: this.#wall, counter: this.#number(0, COUNTERS - 1), node: change.actor };
        break;
      case Step.after:
        change.after.push(this.#id());
        break;
      case Step.compacted:
        change.isCompacted = true;
        break;
      case Step.needs:
        (change.needs ??= []).push(this.#id());
        break;
      case Step.knows:
        (this.#knows ??= []).push(this.#actor());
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
        if (!change.isCompacted && !this.isRestoring && isCompactedOp(op))
          this.#refuse('has a hole, and is not compacted');
        change.ops = appended(change.ops, op);
        change.end += op.length;
        if (change.end > Number.MAX_SAFE_INTEGER) this.#refuse('runs out of ticks');
        this.#anchor = this.#knows = undefined;
      }
    }
  }

  #startChange(): void {
    const { actor, tick } = this.#id();
    if (actor === INITIAL && !this.isRestoring) this.#refuse('has no author');
    const change = { actor, tick, end: tick, time: undefined, after: [], ops: [], isCompacted: false };
    this.#changes = appended(this.#changes, change);
    this.#targetActor = actor;
    this.#reached = tick;
  }

  #op(step: string, tick: number): Op {
    switch (step) {
      case Step.undo: {
        const [target, count, level] = [this.#target(), this.#number(1), this.#number(1)];
        const op: UndoOp = { kind: 'undo', tick, length: 1, target, count, level, restores: undefined };
        (this.undos ??= []).push(op);
        return op;
      }
      case Step.skip:
        return { kind: 'skip', tick, length: this.#number(1) };
      case Step.initial:
        return { kind: 'initial', tick, length: 1, content: readContent(this.#value()) };
      case Step.defaults: {
        const content = readContent(this.#value());
        if (!isRecord(content) || hasHoles(content)) this.#refuse('has no defaults');
        return { kind: 'defaults', tick, length: 1, content };
      }
      default:
        return this.#nodeOp(step, tick, this.#node ?? this.#refuse('edits nothing'));
    }
  }

  #nodeOp(step: string, tick: number, node: Id): Op {
    switch (step) {
      case Step.insert:
      case Step.places: {
        const text = step === Step.insert ? this.#text() : '';
        const length = text.length || this.#number(1);
        this.#reached = tick + length;
        return { kind: 'insert', tick, length, node, anchor: this.#anchor, text };
      }
      case Step.fill: {
        const text = this.isRestoring ? this.#text() : this.#refuse('is unknown');
        this.#reached = tick + text.length;
        return { kind: 'fill', tick, length: text.length, node, text };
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
        return { kind: 'set', tick, length: ticksFor(content), node, name, content, knows: this.#knows };
      }
      case Step.increment:
      case Step.total: {
        const amount = this.#number(Number.MIN_SAFE_INTEGER);
        const total = step === Step.total ? this.#number(Number.MIN_SAFE_INTEGER) : undefined;
        return { kind: 'increment', tick, length: 1, node, amount, total };
      }
      case Step.add:
        return { kind: 'add', tick, length: 1, node, name: this.#name() };
      case Step.discard:
        return { kind: 'discard', tick, length: 1, node, name: this.#name(), target: this.#target() };
      default:
        return this.#refuse('is unknown');
    }
  }

  #text(): string {
    const length = this.#number(1, this.#delta.text.length - this.#used.text);
    return this.#delta.text.slice(this.#used.text, (this.#used.text += length));
  }

  #target(): Id {
    this.#reached -= this.#number(this.#reached - Number.MAX_SAFE_INTEGER, this.#reached);
    return { actor: this.#targetActor, tick: this.#reached };
  }

  #id(): Id {
    return { actor: this.#actor(), tick: this.#number(0) };
  }

  #actor(): string {
    const actor: unknown = this.actors[this.#number(0)];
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
