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
])('%s is %s, told at the tag', (declaration, code) => {
  const files = { 'it.ts': `export type { It };\n${declaration}` };
  expect(() => expand(`${IMPORT}import type { It } from './it.js';\ndeep.clone<It>;`, { files })).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining('it.ts:2:') }),
  );
});
