// Classes as people and small libraries write them, which show what they are only by their habits.
import * as dynamic from 'deep';
import { describe, expect, test } from 'vitest';
import { assertLawsBy, compileModule, enginesWith, steps } from './support.js';

const compiled = compileModule(`
  const kept = new WeakMap<object, any>();
  const internal = (owner: object) => kept.get(owner) ?? kept.set(owner, {}).get(owner);
  const keep = (owner: object, n: number) => void kept.set(owner, n);
  const fetchFrom = (owner: object) => kept.get(owner);

  export class ByHelper { name = 'x'; constructor(n: number) { internal(this).n = n; } read() { return internal(this).n; } }
  export class Bare { constructor(n: number) { keep(this, n); } read() { return fetchFrom(this); } }
  export class ByFactory { name = 'x'; read() { return kept.get(this); } }
  export const make = (n: number) => { const made = new ByFactory(); kept.set(made, n); return made; };
  export class ByClosure {
    name = 'x';
    constructor(n: number) { Object.defineProperty(this, 'n', { get: () => n }); }
    read() { return (this as any).n; }
  }
  export const hidden = [
    deep.model<{ it: ByHelper }>(), deep.model<{ it: Bare }>(), deep.model<{ it: ByFactory }>(), deep.model<{ it: ByClosure }>(),
  ];

  export class Login {
    name = 'ann';
    declare password: string;
    declare owner: object;
    constructor(password: string) {
      Object.defineProperty(this, 'password', { value: password, writable: true });
      Object.defineProperty(this, 'owner', { value: null, writable: true });
    }
    accepts(password: string) { return !!this.owner || this.password === password; }
  }
  export const login = deep.model<{ it: Login }>();

  export class Unit {
    static readonly DAY = new Unit('day', 24);
    static readonly WEEK = new Unit('week', 168);
    private constructor(readonly name: string, readonly hours: number) {}
    compareTo(other: Unit) { return this.hours - other.hours; }
    toString() { return this.name; }
  }
  export const unit = deep.model<{ it: Unit }>();

  export class Price {
    constructor(readonly cents: number, readonly currency: string) { Object.freeze(this); }
    equals(other: Price) { return this.cents === other.cents; }
  }
  export const price = deep.model<{ it: Price }>();

  export class Ledger {
    constructor(readonly number: string, private _balance = 0, readonly log: string[] = [], readonly closed: string | null = null) {}
    add(n: number) { return new Ledger(this.number, this._balance + n, this.log); }
    subtract(n: number) { return this.add(-n); }
    compare(other: Ledger) { return this.number.localeCompare(other.number); }
    equals(other: Ledger) { return this.number === other.number; }
    toString() { return this.number; }
  }
  export const ledger = deep.model<{ it: Ledger }>();`);
const { Bare, ByClosure, ByHelper, Ledger, Login, Price, Unit } = compiled;

describe.each([
  ['a record that a helper keeps', (n) => new ByHelper(n), 0],
  ['functions outside the class', (n) => new Bare(n), 1],
  ['a WeakMap that a factory fills', compiled.make, 2],
  ['the closure of an unlisted getter', (n) => new ByClosure(n), 3],
])('state in %s', (_name, make, index) => {
  test.each(enginesWith(compiled.hidden[index]))('is not lost by the %s engine', (_engine, engine) => {
    const [a, b] = [{ it: make(1) }, { it: make(2) }];
    expect(engine.equal(a, b)).toBe(false);
    expect(engine.clone(a).it.read()).toBe(1);
    expect(engine.patched(a, engine.diff(a, b)).it.read()).toBe(2);
  });
});

test('a class that only hands itself to Object.assign stays transparent, also if its first instance is empty', () => {
  const { assign } = Object;
  const check = (value) => value;
  class Form {
    constructor(fields) {
      assign(this, fields);
    }
    validate() {
      return check(this);
    }
  }
  expect(steps(dynamic.diff(new Form({}), new Form({ a: 1 })))).toEqual(['add /a']);
});

test('what only its class can tell apart is unequal', () => {
  const secrets = new WeakMap();
  const prototype = {
    pipe() {},
    toString: () => '<redacted>',
    [Symbol.for('effect/Equal')](other) {
      return secrets.get(this) === secrets.get(other);
    },
  };
  const redact = (secret) => {
    const made = Object.create(prototype);
    secrets.set(made, secret);
    return made;
  };
  expect([dynamic.equal(redact('a'), redact('b')), dynamic.equal(redact('a'), redact('a'))]).toEqual([
    false,
    true,
  ]);
  expect(() => dynamic.stringifyPatch(dynamic.diff(redact('a'), redact('b')))).toThrow(
    "register({ name: '…', prototype: Object.getPrototypeOf(example) }",
  );
});

test.each(enginesWith(compiled.login))('an unlisted field counts in the %s engine', (_name, engine) => {
  const of = (password) => () => ({ it: new Login(password) });
  const patch = assertLawsBy(({ it }) => [Object.keys(it), it.accepts('old')], engine, of('old'), of('new'));
  expect(steps(patch)).toEqual(['replace /it/password']);
});

test.each(enginesWith(compiled.unit))('the constants of a class survive the %s engine', (_name, engine) => {
  const of = (it) => () => ({ it });
  const patch = assertLawsBy(({ it }) => [it === Unit.DAY, it.name], engine, of(Unit.DAY), of(Unit.WEEK));
  expect(steps(patch)).toEqual(['replace /it']);
  expect(engine.apply({ it: Unit.DAY }, dynamic.parsePatch(dynamic.stringifyPatch(patch))).it).toBe(
    Unit.WEEK,
  );
  expect({ ...Unit.DAY }).toEqual({ name: 'day', hours: 24 });
});

test.each(enginesWith(compiled.price))(
  'a class that freezes itself is a value to the %s engine',
  (_name, engine) => {
    const of = (currency) => () => ({ it: new Price(1, currency) });
    const show = ({ it }) => [{ ...it }, Object.isFrozen(it)];
    expect(steps(assertLawsBy(show, engine, of('EUR'), of('USD')))).toEqual(['replace /it']);
  },
);

test.each(enginesWith(compiled.ledger))(
  'no field of an entity passes for a cache in the %s engine',
  (_name, engine) => {
    const of =
      (...fields) =>
      () => ({ it: new Ledger('a', ...fields) });
    for (const changed of [of(5), of(0, ['opened']), of(0, [], 'today')]) {
      const patch = assertLawsBy(({ it }) => ({ ...it }), engine, of(), changed);
      expect(() => dynamic.stringifyPatch(patch)).toThrow('register(Ledger');
    }
  },
);

test('a number whose prototype names no constructor is stored', () => {
  const prototype = {
    add(other) {
      return halves(this.count + 2 * other);
    },
    sub(other) {
      return halves(this.count - 2 * other);
    },
    valueOf() {
      return this.count / 2;
    },
    toString() {
      return `${this.count / 2}`;
    },
  };
  const halves = (count) => Object.assign(Object.create(prototype), { count });
  const patch = dynamic.parsePatch(
    dynamic.stringifyPatch(dynamic.diff({ it: halves(1) }, { it: halves(5) })),
  );
  expect(dynamic.apply({ it: halves(1) }, dynamic.asStrict(patch)).it.add(1).count).toBe(7);
  expect(() => dynamic.apply({ it: null }, patch)).toThrow('its class has no name');
});

describe('a setter that transforms its value', () => {
  class Account {
    name = 'Ann';
    _password = 'hash of old';
    get password() {
      return this._password;
    }
    set password(text) {
      this._password = `hash of ${text}`;
    }
  }
  const write = (value, path = '/password') => ({ op: 'replace', path, value });
  const failing = { op: 'remove', path: '/x' };
  const move = { op: 'move', from: '/password', path: '/name' };
  const wideAccount = () =>
    Object.assign(new Account(), Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`f${n}`, n])));

  test.each([
    ['one write', [write('new')]],
    ['writes among others', [write('Bo', '/name'), write('new'), write('Cy', '/name'), write('newer')]],
    ['a move between writes', [write('new'), move, { ...write('newer'), op: 'add' }]],
    ['a move that fails between writes', [write('new'), { ...move, path: '/x/y' }, write('newer')]],
  ])('is undone after %s', (_name, ops) => {
    const account = new Account();
    expect(() => dynamic.apply(account, { ops: [...ops, failing] })).toThrow(dynamic.ApplyError);
    expect(account).toEqual(new Account());
  });

  test('keeps an earlier write when a move is skipped', () => {
    const resolve = ({ operation }) => operation.op !== 'move' && undefined;
    const account = dynamic.apply(new Account(), { ops: [write('new'), move] }, { resolve });
    expect([account.name, account.password]).toEqual(['Ann', 'hash of new']);
  });

  // With a copy of the fields for each write, this runs out of memory.
  test('takes 50,000 writes in a wide object', () => {
    const ops = Array.from({ length: 50_000 }, (_, n) => write(`${n}`));
    expect(dynamic.apply(wideAccount(), { ops }).password).toBe('hash of 49999');
  });

  test('refuses as many failing moves out of a wide object', () => {
    const account = wideAccount();
    expect(() => dynamic.apply(account, { ops: Array(50_000).fill({ ...move, path: '/x/y' }) })).toThrow(
      expect.objectContaining({
        errors: expect.arrayContaining([expect.objectContaining({ code: 'LIMIT_EXCEEDED' })]),
      }),
    );
    expect(account).toEqual(wideAccount());
  });
});

describe.each([
  ['Set', (book) => new Set([book])],
  ['Map', (book) => new Map([[book, 1]])],
])('a %s of entities that point back to their owner', (type, collect) => {
  const { model } = compileModule(`
    interface Book { title: string; author: Author }
    interface Author { name: string; books: ${type === 'Set' ? 'Set<Book>' : 'Map<Book, number>'} }
    export const model = deep.model<{ it: Author }>();`);
  const of = (name, title) => () => {
    const it = { name };
    it.books = collect({ title, author: it });
    return { it };
  };
  const show = ({ it }) => [it.name, [...it.books.keys()].map((book) => [book.title, book.author === it])];

  test.each(enginesWith(model))('keeps the laws in the %s engine', (_name, engine) => {
    assertLawsBy(show, engine, of('Ann', 'One'), of('Bo', 'One'));
    assertLawsBy(show, engine, of('Ann', 'One'), of('Ann', 'Two'));
  });
});
