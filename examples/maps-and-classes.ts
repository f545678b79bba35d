// A Map whose keys are objects and whose values are of a class with private state, sent as text.
import { clone, diff, equal, parsePatch, patched, register, stringifyPatch, summary } from 'deep/macro';

class Money {
  readonly #cents: number;

  constructor(cents: number) {
    if (!Number.isInteger(cents)) throw new TypeError('cents must be a whole number');
    this.#cents = cents;
  }

  get cents(): number {
    return this.#cents;
  }
}

register(Money, {
  name: 'Money',
  clone: (money) => new Money(money.cents),
  equal: (a, b) => a.cents === b.cents,
  encode: (money) => money.cents,
  decode: (cents: number) => new Money(cents),
});

interface Route {
  from: string;
  to: string;
}
interface Tariff {
  validFrom: Date;
  fares: Map<Route, Money>;
}

const winter: Tariff = {
  validFrom: new Date('2026-01-01'),
  fares: new Map([[{ from: 'OSL', to: 'BGO' }, new Money(4900)]]),
};
// Keys are matched by value, not by identity.
const summer: Tariff = {
  validFrom: new Date('2026-06-01'),
  fares: new Map([
    [{ from: 'OSL', to: 'BGO' }, new Money(5900)],
    [{ from: 'OSL', to: 'TOS' }, new Money(8900)],
  ]),
};

console.log('a clone is equal:', equal(clone(winter), winter));

const received = parsePatch<Tariff>(stringifyPatch(diff(winter, summer)));
console.log(summary(received));

for (const [{ from, to }, fare] of patched(winter, received).fares)
  console.log(`${from}-${to}: ${fare.cents}`);
