// Every sort of JavaScript value, in both engines.
import { runInNewContext } from 'node:vm';
import * as dynamic from 'deep';
import { cloneSymbol, DeepError, diffSymbol, equalSymbol, keySymbol, register } from 'deep';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { assertDisjoint, assertLaws } from './laws.js';

const bytes = (...items) => Uint8Array.from(items).buffer;
const tag = Symbol('tag');
const bare = (fields) => Object.assign(Object.create(null), fields);
const holey = (last) => Object.assign([1], { 3: last });

/** A type, and a function that makes a different value of it for 1 and for 2. */
const VALUES = [
  ['Date', (n) => new Date(n)],
  ['Date | null', (n) => new Date(n === 1 ? NaN : n)],
  ['RegExp', (n) => new RegExp('a', n === 1 ? 'g' : 'i')],
  ['Map<string, { n: number }>', (n) => new Map([['a', { n }]])],
  ['Map<number, string>', (n) => new Map([[n, 'x']])],
  ['ReadonlyMap<{ id: number }, number[]>', (n) => new Map([[{ id: 1 }, [n]]])],
  ['Map<Date, number>', (n) => new Map([[new Date(n), 1]])],
  ['Set<number>', (n) => new Set([0, n])],
  ['ReadonlySet<{ n: number }>', (n) => new Set([{ n }])],
  ['Uint8Array', (n) => new Uint8Array(bytes(9, n, 9), 1, 1)],
  ['Float64Array', (n) => Float64Array.of(NaN, n)],
  ['BigInt64Array', (n) => BigInt64Array.of(BigInt(n))],
  ['ArrayBuffer', (n) => bytes(n)],
  ['DataView', (n) => new DataView(bytes(9, n, 9), 1, 1)],
  ['Buffer', (n) => Buffer.from([n])],
  ['URL', (n) => new URL(`https://example.com/${n}`)],
  ['Error', (n) => new RangeError('failed', { cause: { n } })],
  ['bigint', (n) => 2n ** 70n + BigInt(n)],
  ['String', (n) => Object(`${n}`)],
  ['Number', (n) => Object(n)],
  ['Boolean', (n) => Object(n === 1)],
  ['{ [key: symbol]: number[] }', (n) => ({ [tag]: [n] })],
  ['number[]', holey],
  ['{ n: number[] }', (n) => bare({ n: [n] })],
  ['Readonly<{ n: readonly number[] }>', (n) => Object.freeze({ n: Object.freeze([n]) })],
  ['Record<string, { n: number }>', (n) => JSON.parse(`{"__proto__":{"n":${n}},"constructor":{"n":0}}`)],
  [
    '{ constructor: number; valueOf: number; toJSON: number; hasOwnProperty: number; __proto__: number[] }',
    (n) => ({ constructor: n, valueOf: n, toJSON: n, hasOwnProperty: n, ['__proto__']: [n] }),
  ],
];

const FOREIGN =
  '({ list: [n], date: new Date(n), map: new Map([[1, n]]), set: new Set([n]), bytes: Uint8Array.of(n) })';

const compiled = compile(
  `/// <reference types="node" />
  import deep from 'deep/macro';
  interface Link { value: number; next?: Link }
  interface Family { name: string; parent: Family | null; children: Family[] }
  export const models = [${VALUES.map(([type]) => `deep.model<{ value: ${type} }>()`).join(',\n')}];
  export const numbers = deep.model<{ n?: number; list?: number[] }>();
  export const foreign = deep.model<{
    list: number[]; date: Date; map: Map<number, number>; set: Set<number>; bytes: Uint8Array
  }>();
  export const link = deep.model<Link>();
  export const family = deep.model<Family>();
  export const handles = deep.model<{ n: number; run: () => void; done: Promise<void>; seen: WeakSet<object> }>();`,
  { dynamic: 'allow' },
);

describe.each(['dynamic', 'compiled'])('the %s engine', (name) => {
  const pick = (model) => (name === 'dynamic' ? dynamic : model);

  test.each(VALUES.map(([type, make], index) => [type, make, index]))('handles %s', (_type, make, index) => {
    const engine = pick(compiled.models[index]);
    const [a, b] = [{ value: make(1) }, { value: make(2) }];
    expect(engine.equal(a, { value: make(1) })).toBe(true);
    expect(engine.equal(a, b)).toBe(false);
    assertDisjoint([a, b], assertLaws(engine, a, b));

    const copy = engine.clone(b);
    assertDisjoint(copy, b);
    expect(Object.getPrototypeOf(copy.value)).toBe(Object.getPrototypeOf(b.value));
    expect(dynamic.equal(copy, b)).toBe(true);
    expect(Object.keys(copy.value)).toEqual(Object.keys(b.value));
  });

  test('a changed Date is one replace, and collections change by entry', () => {
    const paths = (index) => {
      const make = VALUES[index][1];
      return pick(compiled.models[index])
        .diff({ value: make(1) }, { value: make(2) })
        .ops.map(({ op, path }) => `${op} ${path}`);
    };
    expect(paths(0)).toEqual(['replace /value']);
    expect(paths(3)).toEqual(['replace /value/a/n']);
    expect(paths(4)).toEqual(['remove /value/1', 'add /value/2']);
    expect(paths(5)).toEqual(['replace /value/{"id":1}/0']);
    expect(paths(7)).toEqual(['remove /value/1', 'add /value/2']);
  });

  test('NaN equals NaN, 0 equals -0, and undefined is absent', () => {
    const { equal, diff } = pick(compiled.numbers);
    for (const [a, b] of [
      [{ n: NaN }, { n: NaN }],
      [{ n: 0 }, { n: -0 }],
      [{ n: undefined }, {}],
      [{ list: [NaN] }, { list: [NaN] }],
    ]) {
      expect(equal(a, b)).toBe(true);
      expect(diff(a, b).ops).toEqual([]);
    }
  });

  test('objects from another realm are what they seem', () => {
    const engine = pick(compiled.foreign);
    const foreign = (n) => runInNewContext(FOREIGN, { n });
    const local = {
      list: [1],
      date: new Date(1),
      map: new Map([[1, 1]]),
      set: new Set([1]),
      bytes: Uint8Array.of(1),
    };
    expect(engine.equal(foreign(1), local)).toBe(true);
    expect(assertLaws(engine, foreign(1), foreign(2)).ops).toHaveLength(6);
  });

  test('cycles work', () => {
    const engine = pick(compiled.family);
    const family = (child) => {
      const root = { name: 'root', parent: null, children: [] };
      root.children.push({ name: child, parent: root, children: [] });
      return root;
    };
    const copy = engine.clone(family('a'));
    expect(copy.children[0].parent).toBe(copy);
    expect(engine.equal(family('a'), family('a'))).toBe(true);
    const patch = assertLaws(engine, family('a'), family('b'));
    expect(patch.ops).toEqual([{ op: 'replace', path: '/children/0/name', value: 'b', old: 'a' }]);

    const grown = family('a');
    grown.children.push({ name: 'c', parent: grown, children: [] });
    assertLaws(engine, family('a'), grown);
  });

  const chain = (length, last) => {
    let link = { value: last };
    for (let count = 1; count < length; count++) link = { value: 0, next: link };
    return link;
  };

  test('values nest 1,200 deep', () => {
    const engine = pick(compiled.link);
    const [a, b] = [chain(1200, 1), chain(1200, 2)];
    const patch = engine.diff(a, b);
    expect(patch.ops).toHaveLength(1);
    expect(engine.equal(engine.patched(a, patch), b)).toBe(true);
    expect(engine.equal(engine.apply(engine.clone(a), patch, {}), b)).toBe(true);
    expect(engine.equal(engine.patched({ value: 0 }, engine.diff({ value: 0 }, b)), b)).toBe(true);
  });

  test('a tree nests 1,000 deep through arrays', () => {
    const engine = pick(compiled.family);
    const line = (name) => {
      let node = { name, parent: null, children: [] };
      for (let count = 1; count < 1000; count++) node = { name: '', parent: null, children: [node] };
      return node;
    };
    const patch = engine.diff(line('a'), line('b'));
    expect(engine.equal(engine.apply(engine.clone(line('a')), patch), line('b'))).toBe(true);
  });

  test('past the limit comes a DeepError', () => {
    const engine = pick(compiled.link);
    const [a, b] = [chain(100_000, 1), chain(100_000, 2)];
    const calls = [
      () => engine.equal(a, b),
      () => engine.diff(a, b),
      () => engine.clone(a),
      () => engine.apply({ value: 0 }, { ops: [{ op: 'add', path: '/next', value: a }] }),
    ];
    for (const call of calls) {
      expect(call).toThrow(DeepError);
      expect(call).toThrow('nests over 2048 deep');
    }
  });

  test("what can't be copied follows `unsupported`", () => {
    const { clone, equal } = pick(compiled.handles);
    const value = { n: 1, run() {}, done: Promise.resolve(), seen: new WeakSet() };
    for (const key of ['run', 'done', 'seen']) expect(clone(value)[key]).toBe(value[key]);
    expect(clone(value, { unsupported: 'skip' })).toStrictEqual({ n: 1 });
    expect(() => clone(value, { unsupported: 'throw' })).toThrow('the Function at "/run"');
    expect(equal(value, { ...value })).toBe(true);
    expect(equal(value, { ...value, run() {} })).toBe(false);
    expect(equal(value, { ...value, seen: new WeakSet() })).toBe(false);
  });
});

test('the dynamic clone keeps shared references shared', () => {
  const shared = { n: 1 };
  const copy = dynamic.clone({ first: shared, list: [shared], map: new Map([[shared, shared]]) });
  expect(copy.first).not.toBe(shared);
  for (const other of [copy.list[0], ...[...copy.map][0]]) expect(other).toBe(copy.first);
});

describe('hooks', () => {
  const classes = compile(`
    import deep, { cloneSymbol, equalSymbol, keySymbol, register } from 'deep/macro';
    export class Money {
      #cents: number;
      constructor(cents: number) { this.#cents = cents; }
      get cents() { return this.#cents; }
    }
    register(Money, { clone: (m) => new Money(m.cents), equal: (a, b) => a.cents === b.cents, key: (m) => \`$\${m.cents}\` });
    export class Code {
      #text: string;
      constructor(text: string) { this.#text = text; }
      [cloneSymbol]() { return new Code(this.#text); }
      [equalSymbol](other: Code) { return this.#text === other.#text; }
      [keySymbol]() { return this.#text; }
    }
    export class Label {
      constructor(public text: string) {}
      [cloneSymbol]() { return new Label(this.text); }
    }
    export class Late { constructor(public n: number, public noise = Math.random()) {} }
    export const model = deep.model<{ price: Money; stock: Map<Code, number>; label?: Label; late?: Late }>();`);
  const { Money, Code, Label, Late } = classes;
  const make = (n) => ({ price: new Money(n), stock: new Map([[new Code('x'), n]]) });

  describe.each([
    ['dynamic', dynamic],
    ['compiled', classes.model],
  ])('in the %s engine', (_name, engine) => {
    test('come from `register` and from symbols', () => {
      const patch = assertLaws(engine, make(1), make(2));
      expect(patch.ops.map(({ path }) => path)).toEqual(['/price', '/stock/x']);
      expect(engine.clone(make(3)).price.cents).toBe(3);
    });

    test('a class with only a clone hook is compared by its fields', () => {
      const labelled = (text) => ({ ...make(1), label: new Label(text) });
      expect(assertLaws(engine, labelled('a'), labelled('b')).ops).toHaveLength(1);
    });

    test('count when they are registered after the build', () => {
      register(Late, { equal: (a, b) => a.n === b.n });
      expect(engine.equal({ ...make(1), late: new Late(1) }, { ...make(1), late: new Late(1) })).toBe(true);
    });
  });

  test('a diff hook gives operations inside the instance', () => {
    class Point {
      x = 0;
      [cloneSymbol]() {
        return Object.assign(new Point(), this);
      }
      [diffSymbol](other) {
        return this.x === other.x ? [] : [{ op: 'replace', path: '/x', value: other.x, old: this.x }];
      }
    }
    const at = (x) => ({ point: Object.assign(new Point(), { x }) });
    expect(assertLaws(dynamic, at(1), at(2)).ops).toEqual([
      { op: 'replace', path: '/point/x', value: 2, old: 1, keys: [{ at: 1, is: 'x' }] },
    ]);
  });

  test('the symbols are the same in every copy of the package', () => {
    expect([equalSymbol, keySymbol]).toEqual([Symbol.for('deep.equal'), Symbol.for('deep.key')]);
  });
});
