// Numbers that JavaScript would round, or spell otherwise than the file does.
import { randomUUID } from 'node:crypto';
import { type Fields, isObject, put, Spelt } from '../../../runtime/src/for-plugins.js';
import { cloneSymbol, equalSymbol, keySymbol } from '../../../runtime/src/index.js';

/** Marks the strings that stand for numerals while a library writes them. No file holds it. */
export const MARK = `n${randomUUID()}n`;

/** A decimal number as sign × 0.digits × 10^exponent. Zero has the sign 0. */
interface Decimal {
  sign: number;
  digits: string;
  exponent: bigint;
}

/** A number with its spelling. It equals every numeral of exactly its value. */
export class Numeral extends Spelt {
  /** The spelling, or where only YAML has that one, such as `0x1F`, one that JSON has. */
  readonly json: string;
  /** The JavaScript number that prints as this value, or else a text that only this value has. */
  readonly identity: number | string;

  constructor(spelling: string, json: string) {
    super(spelling);
    this.json = json;
    const exact = textOf(decimalOf(json));
    const isNumber = Number.isFinite(+json) && exact === textOf(decimalOf(`${+json}`));
    this.identity = isNumber ? +json + 0 : exact;
  }

  [equalSymbol](other: Numeral): boolean {
    return this.identity === other.identity;
  }

  [cloneSymbol](): this {
    return this;
  }

  [keySymbol](): number | string {
    return this.identity;
  }

  toJSON(): string {
    return MARK + this.json;
  }
}

function decimalOf(json: string): Decimal {
  const [, minus, whole, fraction = '', power] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(json)!;
  const found = /[1-9](\d*[1-9])?/.exec(whole + fraction);
  if (!found) return { sign: 0, digits: '', exponent: 0n };
  return {
    sign: minus ? -1 : 1,
    digits: found[0],
    exponent: BigInt(power ?? 0) + BigInt(whole.length - found.index),
  };
}

/** An id comes out as its digits, which is how a summary shows it as a key. */
function textOf({ sign, digits, exponent }: Decimal): string {
  const isInteger = exponent >= digits.length && exponent < 100;
  return (
    (sign < 0 ? '-' : '') + (isInteger ? digits.padEnd(Number(exponent), '0') : `0.${digits}e${exponent}`)
  );
}

/** The numbers of the files that one command reads. */
export class Numbers {
  private readonly bySpelling = new Map<string, Numeral>();
  /** The JavaScript numbers that some numeral equals. */
  private readonly shadowed = new Set<unknown>();

  get hasNumerals(): boolean {
    return this.bySpelling.size > 0;
  }

  /** A plain number if that prints as it was spelt, and otherwise a numeral. */
  read(spelling: string, json = spelling): number | Numeral {
    return `${+json}` === spelling ? +json : this.numeral(spelling, json);
  }

  /** Where `1.0` was read, makes a numeral of each `1` in a value too, since only numerals equal numerals. */
  harmonise(value: unknown): unknown {
    if (this.shadowed.size === 0) return value;
    if (typeof value === 'number')
      return this.shadowed.has(value) ? this.numeral(`${value}`, `${value}`) : value;
    if (!isObject(value) || value instanceof Numeral) return value;
    for (const name of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const inner = this.harmonise((value as Fields)[name]);
      if (inner instanceof Numeral) put(value, name, inner);
    }
    return value;
  }

  private numeral(spelling: string, json: string): Numeral {
    // `010` is 8 in one version of YAML and 10 in the other.
    const name = spelling === json ? json : `${spelling} ${json}`;
    let numeral = this.bySpelling.get(name);
    if (!numeral) {
      this.bySpelling.set(name, (numeral = new Numeral(spelling, json)));
      if (typeof numeral.identity === 'number') this.shadowed.add(numeral.identity);
    }
    return numeral;
  }
}

/** Orders two finite numbers exactly. */
export function compareNumbers(a: number | Numeral, b: number | Numeral): number {
  const [first, second] = [a, b].map((number) => (number instanceof Numeral ? number.json : `${number}`));
  if (+first !== +second) return +first < +second ? -1 : 1;
  const [x, y] = [decimalOf(first), decimalOf(second)];
  if (x.sign !== y.sign) return x.sign - y.sign;
  if (x.exponent !== y.exponent) return x.exponent < y.exponent ? -x.sign : x.sign;
  return x.digits === y.digits ? 0 : x.digits < y.digits ? -x.sign : x.sign;
}

/** `JSON.stringify`, with numerals as they were spelt. */
export function stringifyExactly(value: unknown, indent?: string): string {
  const text = JSON.stringify(value, undefined, indent && '\t');
  const exact = text.replace(RegExp(`"${MARK}([^"]*)"`, 'g'), '$1');
  // `JSON.stringify` cuts an indentation at ten characters. A tab in a string is escaped.
  return indent ? exact.replaceAll('\t', indent) : exact;
}
