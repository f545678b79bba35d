// The parts of a big type that get no code of their own are walked by their schemas, and must answer alike.
import assert from 'node:assert';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { objectsIn } from '../engine/laws.js';
import { DECLARATIONS, junk, randomTypes } from '../engine/random-types.js';
import { compile, expand } from '../support/compile.js';

const IMPORT = "import deep from 'deep/macro';\n";
const seed = Number(process.env.PROOF_SEED ?? 3);
const many = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('\n');

describe('a table answers as straight-line code does', () => {
  const types = randomTypes(30, seed);
  let pairs;

  beforeAll(() => {
    const models = types.map(
      ({ source }) => `[deep.model<Held<Coded<${source}>>>(), deep.model<Held<Coded<${source}> & Sparse>>()]`,
    );
    const source = `${IMPORT}${DECLARATIONS}
      interface Sparse { ${many(200, (index) => `unused${index}?: string;`)} }
      interface Coded<T> { kind: 'value'; first?: number; value: T; last?: string }
      type Held<T> = { rows: (T | { kind: 'none' })[] };
      export const pairs = [${models.join(',\n')}];`;
    ({ pairs } = compile(source, { dynamic: 'allow' }));
  }, 120_000);

  function outcomeOf(run) {
    try {
      return run();
    } catch (error) {
      return error.code ?? error;
    }
  }

  /** All that a model says of two values, and which objects of the first its clone shares. */
  function answersOf({ equal, diff, clone, patched, apply }, a, b) {
    const patch = diff(a, b);
    const originals = new Set(objectsIn(a));
    return {
      patch,
      equal: equal(a, b),
      clone: clone(a),
      shared: [...objectsIn(clone(a))].filter((object) => originals.has(object)),
      patched: outcomeOf(() => patched(a, patch)),
      applied: outcomeOf(() => apply(structuredClone(a), patch)),
    };
  }

  function expectAlike(valuesOf) {
    types.forEach((type, index) => {
      for (const [first, second] of fc.sample(valuesOf(type), { seed, numRuns: 15 })) {
        const a = { rows: [{ last: 'a', kind: 'value', value: first, undeclared: {} }, { kind: 'none' }] };
        const b = { rows: [{ value: second, kind: 'value', first: 1 }] };
        const [coded, table] = pairs[index].map((model) => answersOf(model, a, b));
        const input = inspect({ type: type.source, first, second, coded, table }, { depth: null });
        assert.deepStrictEqual(table, coded, input);
      }
    });
  }

  test('on values of its type', () => expectAlike((type) => type.pair), 60_000);

  test('on a property that is not enumerable', () => {
    const [a, b] = [1, 2].map((value) => ({
      rows: [Object.defineProperty({ kind: 'value' }, 'first', { value })],
    }));
    const [coded, table] = pairs[0].map(({ equal, diff }) => [equal(a, b), diff(a, b)]);
    expect(table).toEqual(coded);
    expect(table[0]).toBe(false);
    expect(pairs[0][1].clone(a).rows[0].first).toBe(1);
  });

  test('on values that belie it', () => {
    expectAlike((type) => fc.tuple(junk, type.pair).map(([lie, [value]]) => [lie, value]));
  }, 60_000);
});

describe('straight-line code is written', () => {
  const codeOf = (type, declarations = '') => expand(`${IMPORT}${declarations}\ndeep.equal<${type}>;`).code;

  test('for all of a GitHub pull request', () => {
    const code = codeOf("import('@octokit/webhooks-types').PullRequestEvent");
    expect(code).toContain('a.merged_at');
    expect(code).not.toContain('equalBy');
  }, 60_000);

  test('for the parts of a big type that every value has, and for few of those that an id may stand for', () => {
    const records = many(
      100,
      (id) => `interface R${id} { ${many(80, (index) => `rare${id}_${index}: string;`)} }`,
    );
    const links = many(100, (id) => `link${id}: string | R${id};`);
    const code = codeOf(`{ lines: { common: number }[]; ${links} }`, records);
    expect(code).toContain('a.common');
    expect(code.match(/a\.rare\d+_0 ===/g)?.length ?? 0).toBeLessThan(30);
  });
});
