import { describe, expect, test } from 'vitest';
import { compile, expand } from '../support/compile.js';

const IMPORT = "import deep from 'deep/macro';\n";

describe('a tag is found', () => {
  const cases = [
    ['on its own line', 'interface It {\n  a: 1;\n  /** @deep ignore */\n  b: number }'],
    ['on the line of the token before', 'interface It { a: 1; /** @deep ignore */ b: number }'],
    ['on the line of the brace', 'interface It { /** @deep ignore */\n b: number; a: 1 }'],
    [
      'among prose and other tags',
      'interface It { a: 1;\n/**\n * A cache.\n * @deep ignore - it is large\n * @since 2\n */\nb: number }',
    ],
    ['beside another', 'interface It { a: 1; /** @deep readonly, ignore */ b: number }'],
    ['after a modifier', 'class It { a = 1; public /** @deep ignore */ b = 0 }'],
    [
      'on a parameter property',
      'class It { constructor(public a: 1, /** @deep ignore */ private b: number) {} }',
    ],
    ['in an object literal', 'const it = { a: 1, /** @deep ignore */ b: 0 }; type It = typeof it'],
    ['through Partial and Pick', "type It = Partial<Pick<Base, 'a' | 'b'>>"],
    ['through Omit and an intersection', "type It = Omit<Base, 'a'> & { a: 1 }"],
    ['through extends', 'interface It extends Base {}'],
    [
      'on a property that is declared again',
      'interface Middle extends Base {} interface It extends Middle { b: 1 | 2 }',
    ],
    ['through implements', 'class It implements Base { a = 1 as const; b = 0 }'],
    ["on an interface's getter", 'interface It { a: 1; /** @deep ignore */ get b(): number }'],
    ['in a package', "type It = import('tagged').Tagged"],
  ];
  const files = {
    'base.d.ts': '\uFEFF// 😀\r\nexport interface Base { a: 1; /** @deep ignore */ b: number }',
    'node_modules/tagged/index.d.ts': 'export interface Tagged { a: 1; /** @deep ignore */ b: number }',
  };
  const blocks = cases.map(([, declaration]) => `{ ${declaration}\nroutines.push(deep.equal<It>); }`);
  const { routines } = compile(
    `${IMPORT}import type { Base } from './base.js';\nexport const routines: unknown[] = [];\n${blocks.join('\n')}`,
    { files },
  );

  test.each(cases.map(([name], index) => [name, routines[index]]))('%s', (_, equal) => {
    expect([equal({ a: 1, b: 1 }, { a: 1, b: 2 }), equal({ a: 1, b: 1 }, { a: 2, b: 1 })]).toEqual([
      true,
      false,
    ]);
  });
});

test('text that only looks like a tag is none', () => {
  const { equal } = compile(`${IMPORT}
    const text = '/** @deep nonsense */', template = \`/** @deep \${text} */\`;
    // Use @deep key for arrays.
    /** See \`@deep ignore\`, mail me@deep.example or install @deep/thing and @deepkit. */
    interface It { /** Not \`@deep ignore\`. */ b: number }
    export const equal = deep.equal<It>;`);
  expect(equal({ b: 1 }, { b: 2 })).toBe(false);
});

test.each([
  ['interface It { /** @deep ignroe */ a: 1 }', 'UNKNOWN_TAG'],
  ['interface It { /** @deep */ a: 1 }', 'UNKNOWN_TAG'],
  ['interface It { /** @deep readonly atomc */ a: 1 }', 'UNKNOWN_TAG'],
  ['interface It { /** @Deep key */ a: 1 }', 'UNKNOWN_TAG'],
  ['interface It { /** @deep-key */ a: 1 }', 'UNKNOWN_TAG'],
  ['interface It { /** @deepKey */ a: 1 }', 'UNKNOWN_TAG'],
  ['interface It { /** @deep:key */ a: 1 }', 'UNKNOWN_TAG'],
  ['/** @deep atomic */ interface It { a: 1 }', 'MISPLACED_TAG'],
  ['/** @deep atomic */ export type Id = string; interface It { a: Id }', 'MISPLACED_TAG'],
  ['interface It { a: 1; /** @deep ignore */ run(): void }', 'MISPLACED_TAG'],
  ['interface It { /** @deep ignore */ [key: string]: 1 }', 'MISPLACED_TAG'],
  ['interface It { a: /** @deep ignore */ 1 }', 'MISPLACED_TAG'],
  ['interface It { a: 1 /** @deep ignore */ }', 'MISPLACED_TAG'],
  ['interface It { a: 1; /** @deep ignore */\n b: 1 }', 'MISPLACED_TAG'],
  ['interface It { /* @deep ignore */ a: 1 }', 'MISPLACED_TAG'],
  ['interface It { // @deep ignore\n a: 1 }', 'MISPLACED_TAG'],
  ['class It { /** @deep ignore */ static a = 1 }', 'MISPLACED_TAG'],
  ['class It extends Error { /** @deep ignore */ request = 1 }', 'MISPLACED_TAG'],
  ['interface It { /** @deep key */ items: { id: 1 }[] }', 'MISPLACED_TAG'],
  ['interface It { /** @deep key ignore */ a: 1 }', 'MISPLACED_TAG'],
  ['interface It { /** @deepText */ a: string }', 'UNKNOWN_TAG'],
  ['interface It { /** @deep text */ a: number }', 'MISPLACED_TAG'],
  ["interface It { /** @deep text */ a: 'x' | 'y' }", 'MISPLACED_TAG'],
  ['interface It { /** @deep text */ a: string[] }', 'MISPLACED_TAG'],
  ['interface It { /** @deep text atomic */ a: string }', 'MISPLACED_TAG'],
  ['interface It { /** @deep text key */ a: string }', 'MISPLACED_TAG'],
  ['interface Bad { /** @deep text */ a: number } type It = Partial<Bad>', 'MISPLACED_TAG'],
  ['interface It { /** @deep unordered */ a: string }', 'MISPLACED_TAG'],
  ['interface It { /** @deep unordered */ a: [1, 2] }', 'MISPLACED_TAG'],
  ['interface It { /** @deep unordered */ a: Set<1> }', 'MISPLACED_TAG'],
  ['interface It { /** @deep unordered */ a: Uint8Array }', 'MISPLACED_TAG'],
])('%s is %s, told at the tag', (declaration, code) => {
  const files = { 'it.ts': `export type { It };\n${declaration}` };
  expect(() => expand(`${IMPORT}import type { It } from './it.js';\ndeep.clone<It>;`, { files })).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining('it.ts:2:') }),
  );
});

describe('the tags text and unordered, and several keys', () => {
  const source = `${IMPORT}
    interface Row { /** @deep key */ tenant: string; /** @deep key */ id: number; count: number }
    interface Box<T> { /** @deep text */ content: T }
    interface Post {
      /** @deep text */ body?: string | null;
      /** @deep text */ loose?: unknown;
      /** @deep text */ mixed?: string | string[];
      /** @deep unordered */ labels?: readonly string[];
      /** @deep unordered */ anything?: any;
      title?: string;
      lines?: string[];
      rows?: Row[];
      box?: Box<string>;
      counted?: Box<number>;
      extra?: unknown;
    }
    type Dirty = { [K in keyof Post]: boolean };
    export const dirty = deep.diff<Dirty>;
    export const tagged = deep.model<Post>();
    export const ruled = deep.model<Post>({ text: ['/title', '/extra/**/note'], unordered: ['/lines', '/extra/list'] });`;
  const { tagged, ruled, dirty } = compile(source, { dynamic: 'allow' });
  const [before, after] = ['brown', 'red'].map(
    (word) => `${'lorem '.repeat(99)}${word}${' ipsum'.repeat(99)}`,
  );

  function operationsOf(model, a, b) {
    const patch = model.diff(a, b);
    expect(model.equal(model.patched(a, patch), b)).toBe(true);
    return patch.ops.map(({ op }) => op);
  }

  test.each([
    ['body', tagged, (body) => ({ body }), 'text'],
    ['an unknown', tagged, (loose) => ({ loose }), 'text'],
    ['a union', tagged, (mixed) => ({ mixed }), 'text'],
    ['a generic type', tagged, (content) => ({ box: { content } }), 'text'],
    ['an untagged string', tagged, (title) => ({ title }), 'replace'],
    ['a string with a rule', ruled, (title) => ({ title }), 'text'],
    ['a rule inside an unknown', ruled, (note) => ({ extra: { a: { note } } }), 'text'],
  ])('an edit in %s', (_, model, wrap, op) => {
    expect(operationsOf(model, wrap(before), wrap(after))).toEqual([op]);
  });

  test.each([
    ['a tagged array', tagged, (labels) => ({ labels }), true],
    ['a tagged any', tagged, (anything) => ({ anything }), true],
    ['an untagged array', tagged, (lines) => ({ lines }), false],
    ['an array with a rule', ruled, (lines) => ({ lines }), true],
    ['a rule inside an unknown', ruled, (list) => ({ extra: { list } }), true],
  ])('the order of %s', (_, model, wrap, isFree) => {
    const [a, b, c] = ['aab', 'baa', 'abb'].map((letters) => wrap([...letters]));
    expect([model.equal(a, b), operationsOf(model, a, b).length === 0]).toEqual([isFree, isFree]);
    expect([model.equal(a, c), operationsOf(model, a, c).length === 0]).toEqual([false, false]);
  });

  test('several keys are one key together', () => {
    const row = (tenant, id, count) => ({ tenant, id, count });
    const patch = tagged.diff(
      { rows: [row('a', 1, 0), row('b', 1, 0)] },
      { rows: [row('a', 1, 0), row('b', 1, 5)] },
    );
    const { rows } = tagged.patched({ rows: [row('b', 2, 0), row('a', 1, 0), row('b', 1, 0)] }, patch);
    expect(rows.map(({ count }) => count)).toEqual([0, 0, 5]);
  });

  test('a mapped type that changes what a property holds leaves the tag behind', () => {
    const [a, b] = [true, false].map((flag) => ({ body: flag, labels: flag }));
    expect(dirty(a, b).ops.map(({ op }) => op)).toEqual(['replace', 'replace']);
  });

  test("a model's method refuses the rules whose code it may lack", () => {
    expect(() => tagged.diff({}, {}, { text: ['/title'] })).toThrow(/give the rules .* to model/);
    expect(tagged.diff({ title: 'a' }, {}, { ignore: ['/title'] }).ops).toEqual([]);
  });

  test('only a type with the tag imports its code', () => {
    const codeOf = (tag, type) =>
      expand(`${IMPORT}deep.diff<{ /** ${tag} */ a: ${type} }>; deep.apply<{ /** ${tag} */ a: ${type} }>;`)
        .code;
    expect(codeOf('@deep text', 'string')).toMatch(/diffText/);
    expect(codeOf('@deep unordered', 'string[]')).toMatch(/multiset/);
    expect(codeOf('', 'string | string[]')).not.toMatch(/diffText|multiset/);
  });
});
