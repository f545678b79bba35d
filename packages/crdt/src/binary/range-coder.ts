// A binary arithmetic coder. Both sides narrow one interval of 32-bit numbers by the odds of each bit, and pass on its
// highest byte as soon as both ends agree on it.
import type { ByteReader, ByteWriter } from './bytes.js';

/** Odds are the chance of a 1, in 65,536ths, less one half, so that a new table of zeros says "even". */
const EVEN = 32_768;

/** Odds start as the average of the bits so far, and after this many forget the earliest. */
const MEMORY = 80;

/** Writes `bit` and gives it back, or reads one and ignores `bit`, so that one function can describe both directions. */
export abstract class Coder {
  protected low = 0;
  protected high = 0xffffffff;
  readonly #odds: Int16Array;
  readonly #counts: Uint8Array;

  /** `contexts` is how many sorts of bit have odds of their own. */
  constructor(contexts: number) {
    this.#odds = new Int16Array(contexts);
    this.#counts = new Uint8Array(contexts);
  }

  bit(context: number, bit = 0): number {
    const chance = this.#odds[context] + EVEN;
    const coded = this.#code(chance, bit);
    const count = this.#counts[context];
    this.#odds[context] += ((coded * 2 * EVEN - chance) / (count + 2)) | 0;
    if (count < MEMORY) this.#counts[context]++;
    return coded;
  }

  /** A bit that is as likely 0 as 1. */
  evenBit(bit = 0): number {
    return this.#code(EVEN, bit);
  }

  /** Whether the bit is a 1, which takes the part of the interval up to `middle`. */
  protected abstract choose(middle: number, bit: number): number;

  /** Passes on a byte that is settled. */
  protected abstract shift(byte: number): void;

  #code(chance: number, bit: number): number {
    const middle = this.low + ((this.high - this.low) >>> 16) * chance;
    const coded = this.choose(middle, bit);
    if (coded) this.high = middle;
    else this.low = middle + 1;
    while (!((this.low ^ this.high) >>> 24)) {
      this.shift(this.low >>> 24);
      this.low = (this.low << 8) >>> 0;
      this.high = ((this.high << 8) | 255) >>> 0;
    }
    return coded;
  }
}

export class RangeEncoder extends Coder {
  constructor(
    private readonly out: ByteWriter,
    contexts: number,
  ) {
    super(contexts);
  }

  finish(): void {
    for (let shift = 24; shift >= 0; shift -= 8) this.out.byte((this.low >>> shift) & 255);
  }

  protected choose(_middle: number, bit: number): number {
    return bit;
  }

  protected shift(byte: number): void {
    this.out.byte(byte);
  }
}

export class RangeDecoder extends Coder {
  /** The next four bytes. */
  #window = 0;

  constructor(
    private readonly input: ByteReader,
    contexts: number,
  ) {
    super(contexts);
    for (let count = 0; count < 4; count++) this.shift();
  }

  /** Whether the input ends as the encoder would have ended it here. Damage anywhere is all but sure to spoil that. */
  get isFinished(): boolean {
    return this.#window === this.low;
  }

  protected choose(middle: number): number {
    return this.#window <= middle ? 1 : 0;
  }

  protected shift(): void {
    this.#window = ((this.#window << 8) | this.input.byte()) >>> 0;
  }
}
