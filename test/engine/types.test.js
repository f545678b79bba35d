// What compiled routines make of types, tags and rules.
import * as dynamic from 'deep';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { assertDisjoint, assertLaws } from './laws.js';

const types = compile(`
  import deep from 'deep/macro';
  type Shape = { kind: 'circle'; r: number } | { kind: 'box'; w: number; h: number };
  export class Animal {
    private tricks: string[] = [];
    constructor(public name: string) {}
    learn(trick: string) { this.tricks.push(trick); return this; }
  }
  export class Dog extends Animal { toys = ['ball']; }
  interface Tagged {
    /** @deep readonly */ id: number;
    /** @deep ignore */ cache?: string;
    /** @deep atomic */ colour: { r: number; g: number };
    items: { /** @deep key */ sku: string; n: number }[];
  }
  interface Untagged { id: number; cache?: string; colour: { r: number; g: number }; items: { sku: string; n: number }[] }
  export const rules = { readonly: ['/id'], ignore: ['/cache'], atomic: ['/colour'], keys: { '/items': 'sku' } };

  export const user = deep.model<{ name: string; home: { city: string }; roles: string[] }>();
  export const shape = deep.model<{ shape: Shape }>();
  export const contact = deep.model<{ mail: string } | { phone: number; ext?: number }>();
  export const indexed = deep.model<{ size: number; [key: \`x-\${string}\`]: string[] }>();
  export const scores = deep.model<Record<string, number | undefined>>();
  export const numbered = deep.model<Record<number, string>>();
  export const tuples = deep.model<{ pair: [string, number?]; path: [string, ...number[], boolean] }>();
  export const animal = deep.model<Animal>();
  export const tagged = deep.model<Tagged>();
  export const literalRules = deep.model<Untagged>({
    readonly: ['/id'], ignore: ['/cache'], atomic: ['/colour'], keys: { '/items': 'sku' },
  });
  export const runtimeRules = deep.model<Untagged>(rules);
  export const equalBut = (a: Untagged, b: Untagged, ignore: string[]) => deep.equal(a, b, { ignore });
  export const openEnded = deep.model<{ meta: unknown }>({ ignore: ['/meta/*/secret'] });
  export const bags = deep.model<{ bag: Record<string, any>; thing?: object | null }>();
  export const bag = deep.model<{ [name: string]: any }>({ ignore: ['/secret'] });
  export class Square { constructor(public side: number) {} get area() { return this.side ** 2; } }
  export const areas = [deep.model<{ area: number }>(), deep.model<{ area: number }>(rules)];
  export const ledger = deep.model<Record<string, { n: number }>>();
  export const nets = deep.model<{ kind: 'a'; all: Set<Set<number>> } | { kind: 'b'; all: Set<string> }>();
  export const tables = deep.model<{ rows: Record<string, number>; kind: 'a' } | { rows: Map<string, number>; kind: 'b' }>();
  export const routine = deep.diff<Untagged>();`);

const steps = ({ ops }) => ops.map(({ op, path }) => `${op} ${path}`);

function codesOf(model, value, ...ops) {
  try {
    model.patched(value, { ops });
    return [];
  } catch (error) {
    return error.errors.map(({ code }) => code);
  }
}

describe('a compiled routine sees what the type declares', () => {
  const user = (extra) => ({ name: 'a', home: { city: 'x' }, roles: [], extra });

  test('equal and diff pass over undeclared properties', () => {
    expect(types.user.equal(user(1), user(2))).toBe(true);
    expect(types.user.diff(user(1), user(2)).ops).toEqual([]);
  });

  test('clone carries them over, and apply leaves them alone', () => {
    const extra = {};
    const patch = { ops: [{ op: 'add', path: '/roles/0', value: 'admin' }] };
    expect(types.user.clone(user(extra)).extra).toBe(extra);
    expect(types.user.apply(user(extra), patch).extra).toBe(extra);
    expect(types.user.patched(user(extra), patch).extra).toBe(extra);
  });

  test.each([undefined, null, 5, 'text', [1]])('%j where an object is declared is just a value', (home) => {
    const patch = assertLaws(types.user, user(), { ...user(), home }, { validate: false });
    expect(patch.ops.map(({ path }) => path)).toEqual(['/home']);
    expect(codesOf(types.user, user(), ...patch.ops)).toHaveLength(1);
  });
});

test('patched shares what is unchanged', () => {
  const before = { name: 'a', home: { city: 'x' }, roles: ['r'] };
  for (const engine of [types.user, dynamic]) {
    for (const op of ['replace', 'add']) {
      const after = engine.patched(before, { ops: [{ op, path: '/home/city', value: 'y' }] });
      expect([before.home.city, after.home.city]).toEqual(['x', 'y']);
      expect(after.roles).toBe(before.roles);
    }
    expect(engine.patched(before, { ops: [] })).toBe(before);
  }
});

test('apply refuses a frozen target, and changes nothing', () => {
  for (const engine of [types.user, dynamic]) {
    const target = { name: 'a', home: Object.freeze({ city: 'x' }), roles: [] };
    const ops = ['/name', '/home/city'].map((path) => ({ op: 'replace', path, value: 'y' }));
    expect(() => engine.apply(target, { ops })).toThrow('frozen');
    expect(target.name).toBe('a');
  }
});

describe('unions', () => {
  const [circle, box] = [{ shape: { kind: 'circle', r: 1 } }, { shape: { kind: 'box', w: 1, h: 2 } }];

  test('a change of variant is one replace', () => {
    expect(steps(assertLaws(types.shape, circle, box))).toEqual(['replace /shape']);
  });

  test('a patch may change the variant field by field, if it finishes the job', () => {
    const { ops } = dynamic.diff(circle, box);
    expect(types.shape.patched(circle, { ops })).toEqual(box);
    expect(codesOf(types.shape, circle, ...ops.slice(0, -1))).not.toEqual([]);
    expect(codesOf(types.shape, circle, ops[0])).toEqual(['INVALID_VALUE']);
    expect(codesOf(types.shape, circle, { op: 'add', path: '/shape/w', value: 1 })).toEqual(['UNKNOWN_PATH']);
  });

  test('without a discriminant, the result must fit one member', () => {
    expect(steps(assertLaws(types.contact, { mail: 'a' }, { phone: 1 }))).toEqual([
      'remove /mail',
      'add /phone',
    ]);
    expect(codesOf(types.contact, { mail: 'a' }, { op: 'remove', path: '/mail' })).toEqual(['INVALID_VALUE']);
  });
});

test('index signatures cover the names that they match', () => {
  const [a, b] = [1, 2].map((n) => ({ size: n, 'x-a': [`${n}`], other: n }));
  expect(steps(assertLaws(types.indexed, a, b))).toEqual(['replace /size', 'replace /x-a/0']);
  expect(codesOf(types.numbered, {}, { op: 'add', path: '/1.5', value: 'x' })).toEqual([]);
  expect(codesOf(types.numbered, {}, { op: 'add', path: '/one', value: 'x' })).toEqual(['UNKNOWN_PATH']);
});

describe('records of primitives', () => {
  test.each([
    [{ a: 1, b: 2, c: 3 }, { c: 3, a: 1, b: 2 }, true],
    [{ a: 1, b: undefined }, { c: undefined, a: 1 }, true],
    [{ a: NaN }, { a: NaN }, true],
    [{ a: 1, b: 2 }, { b: 1, a: 2 }, false],
    [{ a: 1, b: 2 }, { a: 1 }, false],
    [{ a: 1 }, { b: 1 }, false],
    [{ a: 1 }, Object.assign(Object.create({ a: 1 }), { b: 1 }), false],
  ])('%j and %j are equal: %s', (a, b, expected) => {
    expect([types.scores.equal(a, b), types.scores.equal(b, a)]).toEqual([expected, expected]);
    expect(types.scores.diff(a, b).ops.length === 0).toBe(expected);
  });

  test('one comparison leaves nothing behind for the next', () => {
    expect(types.scores.equal({ a: 1, b: 2 }, { a: 1, b: 2 })).toBe(true);
    expect(types.scores.equal({ a: 1 }, { a: 1, b: 2 })).toBe(false);
  });

  test('a getter may start another comparison', () => {
    const withGetter = {
      get a() {
        return Number(types.scores.equal({ x: 7, b: 9 }, { x: 7, b: 9 }));
      },
      b: 2,
    };
    expect(types.scores.equal({ a: 1, b: 2 }, withGetter)).toBe(true);
  });
});

test('tuples keep their optional and rest elements in order', () => {
  const value = { pair: ['a'], path: ['a', 1, true] };
  assertLaws(types.tuples, value, { pair: ['a', 1], path: ['b', 2, 1, 3, false] });
  expect(codesOf(types.tuples, value, { op: 'add', path: '/pair/1', value: 1 })).toEqual([]);
  expect(codesOf(types.tuples, value, { op: 'remove', path: '/pair/0' })).toEqual(['REQUIRED']);
  expect(codesOf(types.tuples, value, { op: 'add', path: '/path/-', value: 1 })).toEqual(['INVALID_VALUE']);
});

test("classes keep their private fields and their prototype, a subclass's too", () => {
  const { Animal, Dog, animal } = types;
  const dog = new Dog('rex');
  const copy = animal.clone(dog).learn('sit');
  expect(copy).toBeInstanceOf(Dog);
  expect(steps(assertLaws(animal, dog, copy))).toEqual(['add /tricks/0']);
  expect(animal.patched(dog, animal.diff(dog, copy))).toStrictEqual(copy);
  expect(steps(assertLaws(animal, new Animal('rex'), dog))).toEqual(['replace ']);
});

describe.each([
  ['tags', types.tagged],
  ['literal rules', types.literalRules],
  ['rules known at run time', types.runtimeRules],
  ['rules in the dynamic engine', dynamic.model(types.rules)],
])('%s', (_name, model) => {
  const value = (changes) => ({
    id: 1,
    cache: 'x',
    colour: { r: 0, g: 0 },
    items: [
      { sku: 'a', n: 1 },
      { sku: 'b', n: 1 },
    ],
    ...changes,
  });

  test('ignore', () => {
    expect(model.equal(value(), value({ cache: 'y' }))).toBe(true);
    expect(model.clone(value())).not.toHaveProperty('cache');
    expect(codesOf(model, value(), { op: 'replace', path: '/cache', value: 'y' })).toEqual(['IGNORED']);
  });

  test('readonly', () => {
    const { ops } = model.diff(value(), value({ id: 2 }));
    expect(steps({ ops })).toEqual(['replace /id']);
    expect(codesOf(model, value(), ...ops)).toEqual(['READONLY']);
  });

  test('atomic', () => {
    expect(steps(assertLaws(model, value(), value({ colour: { r: 1, g: 0 } })))).toEqual(['replace /colour']);
  });

  test('key', () => {
    expect(steps(assertLaws(model, value(), value({ items: value().items.reverse() })))).toEqual([
      'move /items/0',
    ]);
  });
});

test('a rule that is misspelt, or is no pointer, is refused by name', () => {
  const misspelt = { readOnly: ['/id'] };
  for (const use of [
    () => dynamic.model(misspelt),
    () => dynamic.diff(1, 2, misspelt),
    () => dynamic.equal(1, 2, misspelt),
    () => dynamic.clone({}, misspelt),
    () => dynamic.apply({}, { ops: [] }, misspelt),
    () => types.user.diff({}, {}, misspelt),
  ])
    expect(use).toThrow('there is no option "readOnly"');
  expect(() => dynamic.model({ ignore: ['a.b'] })).toThrow('the rule "ignore" has "a.b" for a JSON Pointer');
});

test('rules reach into parts that have no type', () => {
  const meta = (secret) => ({ meta: { first: { secret, n: 1 } } });
  expect(types.openEnded.equal(meta(1), meta(2))).toBe(true);
  expect(types.openEnded.clone(meta(1))).toEqual({ meta: { first: { n: 1 } } });
});

test('rules can be passed to a call, but not to the routine itself or to apply', () => {
  expect(types.equalBut({ id: 1 }, { id: 2 }, ['/id'])).toBe(true);
  expect(types.equalBut({ id: 1 }, { id: 2 }, [])).toBe(false);
  expect(() => types.routine({}, {}, { ignore: ['/id'] })).toThrow('use model');
  expect(() => dynamic.apply({}, { ops: [] }, { readonly: ['/id'] })).toThrow('use model');
});

describe('`object` and `Record<string, any>` hold every object, and no primitive', () => {
  test.each([
    [new Date(1), new Date(2)],
    [new Map([['a', 1]]), new Map([['a', 2]])],
    [[1], [1, 2]],
    [{ a: 1 }, new Set([1])],
  ])('%o differs from %o', (a, b) => {
    expect(types.bags.equal({ bag: a }, { bag: b })).toBe(false);
    expect(types.bags.clone({ bag: a }).bag).not.toBe(a);
    assertLaws(types.bags, { bag: a, thing: a }, { bag: b, thing: b });
    assertLaws(types.bag, a, b);
  });

  test('a patch may write only the primitives that the type lists', () => {
    const codes = (op, path, value) => codesOf(types.bags, { bag: { a: 1 }, thing: {} }, { op, path, value });
    expect(codes('replace', '/bag', 'text')).toEqual(['INVALID_VALUE']);
    expect(codes('replace', '/thing', 5)).toEqual(['INVALID_VALUE']);
    expect(codes('remove', '/bag')).toEqual(['REQUIRED']);
    expect(codesOf(types.bag, {}, { op: 'replace', path: '', value: 1 })).toEqual(['INVALID_VALUE']);
    expect(
      [codes('replace', '/thing', null), codes('remove', '/thing'), codes('add', '/bag/b', 1)].flat(),
    ).toEqual([]);
  });
});

test.each(types.areas)("a declared property may be a getter of the value's class", ({ equal }) => {
  expect(equal(new types.Square(2), { area: 4 })).toBe(true);
  expect(equal(new types.Square(2), new types.Square(3))).toBe(false);
});

describe.each([
  ['compiled', types.ledger],
  ['dynamic', dynamic.model()],
])('a record of many entries, in the %s engine', (_, model) => {
  const names = ['__proto__', 'toString', ...Array.from({ length: 300 }, (_, index) => `k${index}`)];
  const ledger = () => Object.fromEntries(names.map((name, n) => [name, { n }]));

  test('is cloned with its order, its prototype and its odd keys', () => {
    const source = ledger();
    const copy = model.clone(source);
    expect(Object.entries(copy)).toEqual(Object.entries(source));
    expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
    assertDisjoint(copy, source);
  });

  test('keeps a symbol key, and the lack of a prototype', () => {
    const symbol = Symbol();
    expect(model.clone({ ...ledger(), [symbol]: 1 })[symbol]).toBe(1);
    expect(Object.getPrototypeOf(model.clone(Object.setPrototypeOf(ledger(), null)))).toBe(null);
  });

  test('shares what a patch leaves alone', () => {
    const source = ledger();
    const replace = { op: 'replace', path: '/k1/n', value: -1 };
    for (const ops of [[replace], [replace, { op: 'remove', path: '/k3' }]]) {
      const result = model.patched(source, { ops });
      expect([result.k1.n, source.k1.n, Object.keys(result).length]).toEqual([-1, 3, 303 - ops.length]);
      expect(result.k2).toBe(source.k2);
    }
  });
});

test("a patch made without the type can empty a Set after it has changed the Set's variant", () => {
  const before = { kind: 'a', all: new Set([new Set([1]), new Set([2])]) };
  const after = { kind: 'b', all: new Set(['x']) };
  expect(types.nets.patched(before, dynamic.diff(before, after))).toEqual(after);
});

test('a Map that is written ahead of its variant is copied all the same', () => {
  const [before, after] = [
    { rows: {}, kind: 'a' },
    { rows: new Map([['x', 1]]), kind: 'b' },
  ];
  const patch = dynamic.diff(before, after);
  expect(types.tables.apply(before, patch)).toEqual(after);
  assertDisjoint(before, patch);
});
