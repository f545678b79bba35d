// What the checker makes of a type shows in what its routines accept, compare and pass over.
import { describe, expect, test } from 'vitest';
import { compile, expand } from '../support/compile.js';

const IMPORT = "import deep, { cloneSymbol, equalSymbol, register } from 'deep/macro';\n";

/** Whether a model lets `value` be written to `path`. */
function accepts(model, value, target = {}, path = '/it') {
  try {
    model.patched(target, { ops: [{ op: 'add', path, value }] });
    return true;
  } catch (error) {
    if (error.code !== 'APPLY_FAILED') throw error;
    return false;
  }
}

describe('kinds of type', () => {
  const declarations = `
    enum Colour { Red, Green } enum Mode { On = 'on' } enum Access { Read = 1 << 0, Write = 1 << 1 }
    type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
    type Frozen<T> = { readonly [K in keyof T]: T[K] extends Function ? T[K] : Frozen<T[K]> };
    interface Box<T> { value: T }
    interface Tree { children: Tree[] }
    interface Names extends Array<string> {}
    class Failure extends Error { code = 1 }`;
  // Each has a type, values that it allows, and values that it doesn't.
  const cases = [
    ['boolean | null', [true, false, null], [0]],
    ["'a' | 1 | -2n", ['a', 1, -2n], ['1', 2n]],
    ['Colour', [0, 1], [2, 'Red']],
    ['Mode', ['on'], ['On']],
    ['Access', [1, 3], ['1']],
    ["string & { __brand: 'Id' }", ['a'], [1]],
    ["Frozen<{ id: string & { __brand: 'Id' } }>", [{ id: 'a' }], [{ id: 1 }]],
    ["{ a: 1 } & { __brand: 'A' }", [{ a: 1 }], [{}]],
    ['Number', [1, Object(1)], ['1']],
    ['Uppercase<string>', ['A'], [1]],
    ['`${number}px`', ['1px', '-1.5e3px'], ['px', 'apx', '1px ']],
    ['`${string}@${string}.${string}`', ['a@b.c', 'a.b@c@d.e'], ['a.b@c']],
    ['`${string}-${number}`', ['a-b-1'], ['a-b']],
    ['`/a.b\n${bigint}`', ['/a.b\n1'], ['/axb\n1', '/a.b\n1.5']],
    ['[1, 2?, ...string[]]', [[1], [1, 2, 'a']], [[], [1, 2, 3]]],
    ['readonly [...number[], string]', [['a'], [1, 2, 'a']], [[1], []]],
    ['Names', [['a']], [[1], {}]],
    ['string[] & { 0: string }', [['a']], [[1]]],
    ['Record<number, string>', [{ 1: 'a' }], [{ 1: 1 }]],
    ['{ id: number; [key: `data-${string}`]: string }', [{ id: 1, 'data-a': 'a' }], [{ id: 1, 'data-a': 1 }]],
    ['{ a: 1 } & { b: 2 }', [{ a: 1, b: 2 }], [{ a: 1 }]],
    ["({ is: 'a' } | { is: 'b' }) & { is: 'a' }", [{ is: 'a' }], [{ is: 'b' }]],
    ['{ a: string | undefined }', [{}, { a: 'a' }], [{ a: 1 }]],
    [
      'Box<Box<Box<Box<Box<1>>>>>["value"]["value"]',
      [{ value: { value: { value: 1 } } }],
      [{ value: { value: { value: 2 } } }],
    ],
    ['Awaited<Promise<Partial<Box<string>>>>', [{}, { value: 'a' }], [{ value: 1 }]],
    ['Json', [{ a: [1, { b: null }] }], [{ a: [1n] }]],
    ['Tree', [{ children: [{ children: [] }] }], [{ children: [{}] }]],
    [
      'ReadonlyMap<string, Set<number>>',
      [new Map([['a', new Set([1])]])],
      [new Map([['a', new Set(['a'])]]), {}],
    ],
    ['Frozen<Map<string, 1>>', [new Map([['a', 1]])], [new Map([['a', 2]]), {}]],
    ['Frozen<{ at: Date }>', [{ at: new Date(0) }], [{ at: {} }]],
    ["Readonly<Date> & { __brand?: 'Due' }", [new Date(0)], [{}]],
    ['Failure', [new Error('a')], ['a']],
    [
      'Buffer | URL | RegExp',
      [Buffer.from('a'), new URL('https://example.com'), /a/],
      [[], new Int8Array(1)],
    ],
    ['() => void', [() => {}], [{}]],
    ['never', [], [1, {}]],
  ];
  const list = cases.map(([type]) => `deep.model<{ it?: ${type} }>()`).join(',\n');
  const { models } = compile(`${IMPORT}${declarations}\nexport const models = [${list}];`, {
    dynamic: 'allow',
  });

  test.each(cases.map((row, index) => [...row, models[index]]))('%s', (_, allowed, refused, model) => {
    expect([...allowed, ...refused].filter((value) => accepts(model, value))).toEqual(allowed);
  });

  test('none of them needs the dynamic engine, but for the cause of an error', () => {
    const list = cases.map(([type]) => `deep.equal<{ it?: ${type} }>`).join(',\n');
    const { warnings } = expand(`${IMPORT}${declarations}\nuse(${list});`, { dynamic: 'warn' });
    expect(warnings).toEqual([expect.stringContaining('at "/it/cause"')]);
  });

  test('a template is matched in linear time', () => {
    const model = models[cases.findIndex(([type]) => type.includes('@'))];
    expect(accepts(model, '@'.repeat(1_000_000))).toBe(false);
  });
});

describe('what only the value can tell', () => {
  test.each([
    'any',
    'object',
    '{}',
    'Blob',
    'Iterable<number>',
    'ArrayLike<number>',
    'Registry',
    'Zoned',
    '{ toJSON(): string }',
    'Partial<Shape>',
    "import('./money.js').Money",
    "import('lists').List",
  ])('%s goes to the dynamic engine', (type) => {
    const source = `${IMPORT}
      class Registry extends Map<string, number> {}
      class Zoned extends Date { zone = 'UTC' }
      class Shape { private sides = 3; get corners() { return this.sides; } }
      deep.equal<{ it: ${type} }>;`;
    const files = {
      'money.d.ts': 'export interface Money { add(other: Money): Money }',
      'node_modules/lists/index.d.ts':
        'export interface List { size: number; at(): 1; push(): 1; pop(): 1; map(): 1 }',
    };
    expect(expand(source, { files, dynamic: 'warn' }).warnings).toEqual([
      expect.stringContaining('at "/it"'),
    ]);
  });

  test('the known parts of a generic type are still compiled', () => {
    const source = `${IMPORT}
      interface Page<T> { item: T; /** @deep ignore */ loadedAt: number }
      export const same = <T,>(a: Page<T>, b: Page<T>) => deep.equal(a, b);
      export const samePart = <T,>(a: Partial<T>, b: Partial<T>) => deep.equal(a, b);`;
    const { same, samePart } = compile(source);
    expect(same({ item: [1], loadedAt: 1 }, { item: [1], loadedAt: 2 })).toBe(true);
    expect(same({ item: [1] }, { item: [2] })).toBe(false);
    expect(samePart({ a: 1 }, { a: 2 })).toBe(false);
  });

  test.each([
    'interface Endless<T> { value: T; next?: Endless<T[]> }',
    'interface Endless<T> { value: T; next?: Endless<[T]>; other?: Endless<{ inner: T }> }',
    'type Endless<T> = T extends unknown ? { value: T; next?: Endless<`${T & string}a`> } : never',
  ])('%s ends', (declaration) => {
    const { same } = compile(`${IMPORT}${declaration}\nexport const same = deep.equal<Endless<'a'>>;`);
    const chain = (depth, value) => (depth === 0 ? { value } : { next: chain(depth - 1, value) });
    expect(same(chain(50, [1]), chain(50, [1]))).toBe(true);
    expect(same(chain(50, [1]), chain(50, [2]))).toBe(false);
  });
});

describe('size', () => {
  test('types of one structure share a routine, recursive ones too', () => {
    const { code } = expand(`${IMPORT}
      interface Even { next: Odd | null } interface Odd { next: Even | null } interface Link { next: null | Link }
      use(deep.equal<Even>, deep.equal<Odd>, deep.equal<Link>);`);
    expect(code).toMatch(/use\((\w+), \1, \1\)/);
  });

  test('a type that doubles at each of 40 levels stays small', () => {
    const levels = Array.from({ length: 40 }, (_, n) => `interface L${n + 1} { a: L${n}; b: L${n} }`);
    const { code } = expand(`${IMPORT}interface L0 { n: number }\n${levels.join('\n')}\ndeep.model<L40>();`);
    expect(code.length).toBeLessThan(200_000);
  });
});

describe('classes', () => {
  const SECRET =
    'class Secret { #value; constructor(value: number) { this.#value = value; } get value() { return this.#value; } }';

  test('inherited, private and parameter fields count, and methods and accessors do not', () => {
    const { Account, model } = compile(`${IMPORT}
      class Entity { protected version = 1; get label() { throw new Error('read'); } }
      export class Account extends Entity {
        constructor(private balance: number) { super(); }
        bump() { this.version++; return this; }
        copy() { return deep.clone(this); }
      }
      export const model = deep.model<Account>();`);
    expect(
      model
        .diff(new Account(1), new Account(2).bump())
        .ops.map(({ path }) => path)
        .sort(),
    ).toEqual(['/balance', '/version']);
    expect(new Account(1).copy()).toStrictEqual(new Account(1));
  });

  test.each([
    [SECRET, 'Secret'],
    [`${SECRET}\nclass Child extends Secret {}`, 'Child'],
    ['class Secret { accessor value = 1 }', 'Secret'],
    ['class Secret extends Error { #code = 1 }', 'Secret'],
  ])('%s with no way to copy it is an error', (declarations, name) => {
    const babel = { parserOpts: { plugins: ['decorators', 'decoratorAutoAccessors'] } };
    expect(() => expand(`${IMPORT}${declarations}\ndeep.clone<{ list: ${name}[] }>;`, { babel })).toThrow(
      new RegExp(`PRIVATE_FIELDS.*class ${name}, at "/list/\\*"`),
    );
  });

  test('one call in a loop registers each of its classes', () => {
    const { code } = expand(`${IMPORT}class A { #a = 1 } class B { #b = 1 }
      for (const Class of [A, B]) register(Class, {} as never);
      deep.clone<{ a: A; second: B }>;`);
    expect(code).toContain('second');
  });

  test('an interface that extends Error takes errors and plain data', () => {
    const { model } = compile(`${IMPORT}interface Failure extends Error { code: number }
      export const model = deep.model<{ it?: Failure }>();`);
    const values = [
      Object.assign(new Error('a'), { code: 1 }),
      { name: 'a', message: 'a', code: 1 },
      { code: 1 },
    ];
    expect(values.map((value) => accepts(model, value))).toEqual([true, true, false]);
  });

  test('the symbols, a registration in any file, a tag or a rule each settle #private fields', () => {
    const files = {
      'secret.ts': `export ${SECRET}`,
      'setup.ts': `import { register as teach } from 'deep';
        import { Secret as Renamed } from './secret.js';
        teach(Renamed, { clone: (it) => new Renamed(it.value), equal: (a, b) => a.value === b.value });`,
    };
    const { values } = compile(
      `${IMPORT}import './setup.js';
      import { Secret } from './secret.js';
      class Own { #n = 2; get value() { return this.#n; } [cloneSymbol]() { return new Own(); } [equalSymbol]() { return true; } }
      class Handle { #fd = 0 }
      const holder = { secret: new Secret(1), own: new Own(), /** @deep ignore */ tagged: new Handle(), ruled: new Handle() };
      const copy = deep.clone(holder, { ignore: ['/ruled'] });
      export const values = [copy.secret.value, copy.own.value, copy.secret === holder.secret, Object.keys(copy)];`,
      { files },
    );
    expect(values).toEqual([1, 2, false, ['secret', 'own']]);
  });
});

describe('a type that does not resolve', () => {
  const HEAD = `${IMPORT}import type { Missing } from './missing.js';\n`;

  test.each([
    'type It = { a: { b: Missing[] } }',
    'type It = Partial<Missing> | null',
    "type It = Omit<Missing, 'a'>",
    'type It = Record<Missing, number>',
    'interface It extends Missing { a: 1 }',
    'interface Base extends Missing {} interface It extends Base { a: 1 }',
    'interface Base extends Missing { a: 1 } type It = Partial<Base>',
    'class It extends Undeclared { a = 1 }',
    'type It = { a: keyof Missing }',
    'type Key = keyof Missing; type It = { [K in Key]: 1 }',
    'type It = Omit<{ a: 1 }, Missing>',
    'interface It extends Omit<{ a: 1 }, Missing> { b: 1 }',
    'type It = { [key: string]: Missing extends string ? 1 : 2 }',
  ])('%s is an error', (declaration) => {
    expect(() => expand(`${HEAD}${declaration}\ndeep.clone<It>;`)).toThrow(
      /main\.ts:4:1: \[deep UNRESOLVED_TYPE\]/,
    );
  });

  test('is named, with the way to it', () => {
    expect(() => expand(`${HEAD}interface It { a: { b: Missing[] } }\ndeep.clone<It>;`)).toThrow(
      'resolve Missing, which "/a/b" of It needs',
    );
  });

  test('is told apart from an argument that has no type', () => {
    expect(() => expand(`${IMPORT}import { value } from './missing.js';\ndeep.clone(value);`)).toThrow(
      /UNRESOLVED_TYPE.*this call's arguments[^]*Name the type/,
    );
  });

  test('does no harm where no routine looks', () => {
    const { copy } = compile(`${HEAD}
      const wrong: number = 'a';
      interface It { a: number; call?(x: Missing): void; /** @deep ignore */ b?: Missing }
      export const copy = deep.clone<It>({ a: 1, b: 2 });`);
    expect(copy).toEqual({ a: 1 });
  });
});
