// A delta's steps as bytes. A step's first byte has its code in the low five bits, and in the high three its first
// number, if that is small. Its other numbers follow. After the steps come their values as JSON, and then their text.
import { badDelta } from '../errors/errors.js';
import type { Steps } from '../formats/delta.js';
import { ALIAS_BYTES, aliasNumbered, aliasNumberOf } from '../log/alias.js';
import { INITIAL } from '../log/operation.js';
import type { ByteReader, ByteWriter } from './bytes.js';

/** The letter of each code. The order is part of the format. */
const LETTERS = 'CTDNAlridbpsx+acuZW_g=KIFUf';

/** The numbers of each code's step: an actor, a count, or one that has a sign. */
const OPERANDS = /* @__PURE__ */ 'ac sc ac ac a s s c sc sc - - - s - s scc - ac c c ss a - - - c'.split(' ');

/** The code after the last step. Its high bits are 1 if there are values. */
const END = 31;

/** In a step's high bits: its first number didn't fit. */
const LARGE = 7;

/** What stands for an actor. The actors that have been named are numbered from `first` on. */
const Actor = { alias: 0, name: 1, initial: 2, first: 3 } as const;

/** Writes the steps of one delta, naming each actor where it first appears. */
export class StepsWriter {
  /** The number given to each of the delta's actors. */
  readonly #numbers: number[] = [];
  #named = 0;

  /** `needsName` tells which actors, by index, an alias won't do for. */
  constructor(
    private readonly out: ByteWriter,
    private readonly actors: readonly string[],
    private readonly needsName: (index: number) => boolean,
  ) {}

  /** Writes all but the text. */
  write({ steps, numbers, values }: Steps): void {
    const { out } = this;
    let used = 0;
    for (let at = 0; at < steps.length; at++) {
      const code = LETTERS.indexOf(steps[at]);
      const operands = OPERANDS[code];
      if (code < 0) throw badDelta(`its step ${at} is unknown`);
      if (operands === '-') out.byte(code);
      else
        for (let index = 0; index < operands.length; index++)
          this.#number(numbers[used++], operands[index], index ? undefined : code);
    }
    if (used < numbers.length) throw badDelta('it holds more than its steps use');
    out.byte(END + (values.length ? 32 : 0));
    if (values.length) out.json(values);
  }

  /** `code` is given with a step's first number. */
  #number(number: number, operand: string, code: number | undefined): void {
    const { out } = this;
    if (!Number.isSafeInteger(number) || (number < 0 && operand !== 's'))
      throw badDelta('it has a number that is missing or out of range');
    if (operand === 'a') return this.#actor(number, code!);
    const small = operand === 'c' ? number : number < 0 ? -2 * number - 1 : 2 * number;
    if (code !== undefined) out.byte(code + 32 * Math.min(small, LARGE));
    if (code !== undefined && small < LARGE) return;
    if (operand === 'c') return out.count(number);
    // Doubling the largest numbers would round them, so the sign goes in a byte with the lowest six bits.
    const size = Math.abs(number);
    out.byte((size % 64) + (number < 0 ? 64 : 0) + (size >= 64 ? 128 : 0));
    if (size >= 64) out.count(Math.floor(size / 64));
  }

  #actor(index: number, code: number): void {
    const actor = this.actors[index];
    if (typeof actor !== 'string') throw badDelta('it names an unknown actor');
    const known = actor === INITIAL ? Actor.initial : this.#numbers[index];
    if (known !== undefined) return this.#number(known, 'c', code);
    this.#numbers[index] = Actor.first + this.#named++;
    const isNamed = this.needsName(index);
    this.#number(isNamed ? Actor.name : Actor.alias, 'c', code);
    if (isNamed) this.out.json(actor);
    else this.out.fixed(aliasNumberOf(actor), ALIAS_BYTES);
  }
}

/** Reads what a `StepsWriter` wrote. */
export class StepsReader {
  readonly actors: string[] = [];
  /** Whether an actor came as an alias. */
  sawAlias = false;
  /** The index in `actors` of each actor's number, from `Actor.initial` on. */
  readonly #indexes: (number | undefined)[] = [undefined];

  constructor(private readonly input: ByteReader) {}

  read(): Omit<Steps, 'text'> {
    const { input } = this;
    const numbers: number[] = [];
    let steps = '';
    let byte = input.byte();
    for (; (byte & 31) !== END; byte = input.byte()) {
      const operands = OPERANDS[byte & 31];
      if (!operands) throw input.refuse(`its step ${steps.length} is unknown`);
      steps += LETTERS[byte & 31];
      if (operands === '-') continue;
      for (let index = 0; index < operands.length; index++)
        numbers.push(this.#number(operands[index], index ? LARGE : byte >> 5));
    }
    const values = byte >> 5 ? input.json() : [];
    if (!Array.isArray(values)) throw input.refuse('its values are no list');
    return { steps, numbers, values };
  }

  #number(operand: string, small: number): number {
    const { input } = this;
    if (operand !== 's') {
      const count = small < LARGE ? small : input.count();
      return operand === 'a' ? this.#actor(count) : count;
    }
    if (small < LARGE) return small % 2 ? -(small + 1) / 2 : small / 2;
    const byte = input.byte();
    const size = (byte & 63) + (byte & 128 ? 64 * input.count() : 0);
    return byte & 64 ? 0 - size : size;
  }

  #actor(number: number): number {
    const { input, actors } = this;
    if (number === Actor.initial) return (this.#indexes[0] ??= actors.push(INITIAL) - 1);
    if (number >= Actor.first) {
      const index = this.#indexes[number - Actor.initial];
      if (index === undefined) throw input.refuse('it names an unknown actor');
      return index;
    }
    const actor = number === Actor.alias ? aliasNumbered(input.fixed(ALIAS_BYTES)) : input.json();
    if (typeof actor !== 'string') throw input.refuse('it names an unknown actor');
    this.sawAlias ||= number === Actor.alias;
    this.#indexes.push(actors.length);
    return actors.push(actor) - 1;
  }
}

/** The indexes of the actors whose first changes are among `steps`. */
export function startersIn({ steps, numbers }: Steps): Set<number> | undefined {
  let starters: Set<number> | undefined;
  for (let at = 0, used = 0; at < steps.length; at++) {
    const operands = OPERANDS[LETTERS.indexOf(steps[at])] ?? '-';
    if (steps[at] === 'C' && numbers[used + 1] === 0) (starters ??= new Set()).add(numbers[used]);
    if (operands !== '-') used += operands.length;
  }
  return starters;
}
