// Entities, which must stay transparent, and objects whose state is out of reach.
import { transformSync } from 'esbuild';
import * as dynamic from 'deep';
import { describe, expect, test } from 'vitest';
import { assertLawsBy, compileModule, enginesWith, steps } from './support.js';

const compiled = compileModule(
  `
  export class User {
    constructor(public id: number, public name: string, public password: string) {}
    equals(other: User) { return this.id === other.id; }
    hashCode() { return this.id; }
    toString() { return 'user ' + this.id; }
    toJSON() { return { id: this.id, name: this.name }; }
  }
  export class Reference extends User { toJSON(): any { return this.id; } }
  export class Account {
    constructor(public owner: string, public balance: number) {}
    add(amount: number) { this.balance += amount; }
    subtract(amount: number) { this.balance -= amount; }
    equals(other: Account) { return this.owner === other.owner; }
    compareTo(other: Account) { return this.owner.localeCompare(other.owner); }
    toString() { return this.owner; }
    toJSON() { return this.owner; }
  }
  export class Money {
    constructor(public amount: number, public currency: string) {}
    plus(other: Money) { return new Money(this.amount + other.amount, this.currency); }
    minus(other: Money) { return new Money(this.amount - other.amount, this.currency); }
    equals(other: Money) { return this.amount === other.amount; }
    valueOf() { return this.amount; }
    toString() { return this.amount.toFixed(0); }
  }
  export const user = deep.model<User>();
  export const account = deep.model<Account>();
  export const money = deep.model<{ it: Money }>();
  export const counted = deep.model<{ it: { n: number; next(): number } }>();
  export const plain = deep.model<{ it: { n: number } }>();
  export const box = deep.model<{ it: import('boxes').Box }>();`,
  {
    'node_modules/boxes/index.d.ts': 'export class Box { #private; get n(): number }',
  },
);
const { Account, Money, Reference, User } = compiled;

describe('an entity', () => {
  test.each(enginesWith(compiled.user))(
    'shows the %s engine what its equals and toJSON hide',
    (_name, engine) => {
      for (const Class of [User, Reference]) {
        const of = (password) => () => new Class(1, 'a', password);
        expect(steps(assertLawsBy((user) => ({ ...user }), engine, of('old'), of('new')))).toEqual([
          'replace /password',
        ]);
        const user = of('old')();
        engine.clone(user).name = 'b';
        expect(user.name).toBe('a');
      }
    },
  );

  test.each(enginesWith(compiled.account))(
    'is no number to the %s engine, though it can add',
    (_name, engine) => {
      const patch = assertLawsBy(
        (account) => ({ ...account }),
        engine,
        () => new Account('a', 1),
        () => new Account('a', 2),
      );
      expect(steps(patch)).toEqual(['replace /balance']);
    },
  );

  test.each(enginesWith(compiled.money))(
    'nor does the equals of a value object hide a field from the %s engine',
    (_name, engine) => {
      const of =
        (...fields) =>
        () => ({ it: new Money(...fields) });
      expect(steps(assertLawsBy(({ it }) => ({ ...it }), engine, of(1, 'EUR'), of(1, 'USD')))).toEqual([
        'replace /it',
      ]);
    },
  );
});

const BOX = 'class Box { #n; label = "box"; constructor(n) { this.#n = n; } get n() { return this.#n; } }';
const lowered = (options) =>
  new Function(`${transformSync(`${BOX}; this.Box = Box`, options).code}; return this.Box`).call({});
const secrets = new WeakMap();

const BOXES = [
  ['#private fields', lowered({})],
  ['lowered fields', lowered({ target: 'es2020' })],
  [
    'lowered and minified fields',
    lowered({
      target: 'es2020',
      minify: true,
      format: 'cjs',
      banner: 'const module = { exports: this }, exports = this;',
    }),
  ],
  ['inherited fields', class Child extends lowered({}) {}],
  [
    'a WeakMap',
    class Box {
      label = 'box';
      constructor(n) {
        secrets.set(this, n);
      }
      get n() {
        return secrets.get(this);
      }
    },
  ],
  [
    'unlisted properties',
    class Box {
      constructor(n) {
        Object.defineProperty(this, 'n', { value: n });
      }
    },
  ],
  [
    'a subclass of Map',
    class Box extends Map {
      #n;
      constructor(n) {
        super();
        this.#n = n;
      }
      get n() {
        return this.#n;
      }
    },
  ],
  [
    'a subclass of Error',
    class Box extends Error {
      #n;
      constructor(n) {
        super();
        this.#n = n;
      }
      get n() {
        return this.#n;
      }
    },
  ],
  [
    'an equals that goes by id',
    class Box {
      #id = 1;
      #n;
      constructor(n) {
        this.#n = [n];
      }
      get n() {
        return this.#n[0];
      }
      equals(other) {
        return this.#id === other.#id;
      }
    },
  ],
];

describe.each(BOXES)('state in %s', (_kind, Box) => {
  test.each(enginesWith(compiled.box))(
    'is never taken for equal by the %s engine, which shares it',
    (_name, engine) => {
      const [a, b] = [{ it: new Box(1) }, { it: new Box(2) }];
      expect([engine.equal(a, b), engine.equal(a, { ...a })]).toEqual([false, true]);
      expect(engine.patched(a, engine.diff(a, b)).it.n).toBe(2);
      expect(engine.clone(a).it).toBe(a.it);
      expect(engine.clone(a, { unsupported: 'skip' })).toEqual({});
      expect(() => engine.clone(a, { unsupported: 'throw' })).toThrow(
        /at "\/it".*register\(\w+, \{ clone, equal \}\)/,
      );
    },
  );
});

test("`patched` refuses to write inside what it can't copy, and `apply` writes there", () => {
  const Box = lowered({});
  const patch = { ops: [{ op: 'replace', path: '/it/label', value: 'new' }] };
  expect(() => dynamic.patched({ it: new Box(1) }, patch)).toThrow(/"\/it\/label".*Box.*register\(Box/);
  expect(dynamic.apply({ it: new Box(1) }, patch).it.label).toBe('new');
});

test('a class that clones itself and shows its private fields is copied and compared', () => {
  class Box {
    #n;
    constructor(n) {
      this.#n = n;
    }
    get n() {
      return this.#n;
    }
    clone() {
      return new Box(this.#n);
    }
  }
  const box = new Box(1);
  assertLawsBy(
    ({ it }) => it.n,
    dynamic,
    () => ({ it: new Box(1) }),
    () => ({ it: new Box(2) }),
  );
  expect(dynamic.clone(box)).not.toBe(box);
});

test('private methods, static fields and caches are no hidden state', () => {
  const cache = new WeakMap();
  class Plain {
    static #count = 0;
    n = 1;
    colour = '.#fff';
    static count() {
      return Plain.#count++;
    }
    get twice() {
      if (!cache.has(this)) cache.set(this, this.n * 2);
      return cache.get(this);
    }
  }
  expect(dynamic.equal(new Plain(), new Plain())).toBe(true);
  expect(dynamic.clone(new Plain(), { unsupported: 'throw' }).twice).toBe(2);
});

test('a compiled clone of an instance with private members works, where the type is an interface', () => {
  class Counter {
    #step = 1;
    n = 1;
    next() {
      return this.n + this.#step;
    }
  }
  expect(compiled.counted.clone({ it: new Counter() }).it.next()).toBe(2);
});

test.each(BOXES.filter(([kind]) => /#private|lowered fields|inherited|WeakMap/.test(kind)))(
  'a compiled clone holds the declared data of an instance with %s',
  (_kind, Box) => {
    expect(compiled.plain.clone({ it: new Box(1) })).toStrictEqual({ it: { n: 1 } });
  },
);
