import { DeepError } from '../../../runtime/src/index.js';
import { badArgument } from '../errors/errors.js';

/** After this many readings in one millisecond, the clock moves on to the next. */
export const COUNTERS = 2 ** 32;

/** The latest time that a `Date` can hold. */
export const MAX_WALL = 8.64e15;

/** A reading of a `Clock`, as plain data. */
export interface Timestamp {
  /** Milliseconds since 1970: the latest that the clock had seen. */
  readonly wall: number;
  /** Orders the readings that share a `wall`. */
  readonly counter: number;
  /** The id of the clock that was read. */
  readonly node: string;
}

/** The options of a `Clock`. */
export interface ClockOptions {
  /** Gives the time in milliseconds. The default is `Date.now`. */
  now?: () => number;
  /** How many milliseconds ahead of `now` a remote timestamp may be. The default is no bound. */
  maxDrift?: number;
}

/** A hybrid logical clock. Each reading is later than all that it gave or observed, whatever the system clock does. */
export class Clock {
  readonly node: string;
  readonly #now: () => number;
  readonly #maxDrift: number;
  #wall = 0;
  #counter = 0;

  constructor(node: string, { now = () => Date.now(), maxDrift = Infinity }: ClockOptions = {}) {
    if (typeof node !== 'string' || !node) throw badArgument('a node id is a string that is not empty');
    if (typeof now !== 'function') throw badArgument('now is a function that gives milliseconds');
    if (!(maxDrift >= 0)) throw badArgument('maxDrift is a number of milliseconds, 0 or more');
    this.node = node;
    this.#now = now;
    this.#maxDrift = maxDrift;
  }

  /** Orders timestamps by wall time, then counter, then node id. Negative when `a` is earlier. */
  static compare(a: Timestamp, b: Timestamp): number {
    return a.wall - b.wall || a.counter - b.counter || (a.node === b.node ? 0 : a.node < b.node ? -1 : 1);
  }

  /** Gives a new timestamp. */
  tick(): Timestamp {
    return this.reserve(1);
  }

  /** Takes `count` timestamps and gives the first. The others have the counters that follow it. */
  reserve(count: number): Timestamp {
    if (!isCount(count) || count < 1 || count > COUNTERS)
      throw badArgument(`can't reserve ${String(count)} ticks`);
    let wall = Math.max(this.#read(), this.#wall);
    if (wall === this.#wall && this.#counter + count >= COUNTERS) wall++;
    const counter = wall === this.#wall ? this.#counter + 1 : 0;
    this.#wall = wall;
    this.#counter = counter + count - 1;
    return { wall, counter, node: this.node };
  }

  /** Makes all later readings follow `remote`. Throws `CLOCK_DRIFT`, and stays as it was, if that is too far ahead. */
  observe(remote: Timestamp): void {
    this.check(remote);
    this.advance(remote);
  }

  /** @internal The refusals of `observe`, alone. */
  check(remote: Timestamp): void {
    if (!isCount(remote?.wall) || !isCount(remote.counter)) {
      throw badArgument('a timestamp has a wall time and a counter, both whole numbers, 0 or more');
    }
    const ahead = this.#maxDrift === Infinity ? 0 : remote.wall - this.#read();
    if (ahead > this.#maxDrift) {
      throw new DeepError(
        'CLOCK_DRIFT',
        `the clock of "${remote.node}" is ${ahead} ms ahead, and maxDrift is ${this.#maxDrift}`,
      );
    }
  }

  /** @internal `observe`, for a timestamp that was checked before. */
  advance({ wall, counter }: Timestamp): void {
    if (wall < this.#wall || (wall === this.#wall && counter <= this.#counter)) return;
    this.#wall = wall;
    this.#counter = counter;
  }

  #read(): number {
    const reading = this.#now();
    const wall = Math.max(0, Math.floor(reading));
    if (!(wall <= MAX_WALL))
      throw badArgument(`now() gave ${String(reading)}, which is no time in milliseconds`);
    return wall;
  }
}

/** Whether `value` is a whole number, 0 or more. */
export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
