// Random types are compiled, and held to the laws, to the dynamic engine and to Node's own deep equality.
import assert from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import * as dynamic from 'deep';
import fc from 'fast-check';
import { beforeAll, test } from 'vitest';
import { compile } from '../support/compile.js';
import { assertDisjoint, assertLaws, objectsIn } from './laws.js';
import { DECLARATIONS, junk, randomTypes } from './random-types.js';

const seed = Number(process.env.PROOF_SEED ?? 1);
const types = randomTypes(160, seed);
let models;

beforeAll(() => {
  const calls = types.map(({ source }) => `deep.model<${source}>()`);
  ({ models } = compile(
    `import deep from 'deep/macro';\n${DECLARATIONS}\nexport const models = [${calls.join(',\n')}];`,
    {
      dynamic: 'allow',
    },
  ));
}, 120_000);

function forEachType(arbitraryOf, check) {
  types.forEach((type, index) => {
    const details = fc.check(
      fc.property(arbitraryOf(type), (input) => void check(input, models[index], type.rules)),
      { seed, numRuns: 25, endOnFailure: true },
    );
    if (!details.failed) return;
    const input = inspect(details.counterexample[0], { depth: null });
    throw new Error(`${details.errorInstance.message}\ntype: ${type.source}\ninput: ${input}`, {
      cause: details.errorInstance,
    });
  });
}

const pairs = (type) => type.pair;

test('both engines keep the laws', () => {
  forEachType(pairs, ([a, b], compiled, rules) => {
    for (const engine of [compiled, dynamic.model(rules)]) {
      assertDisjoint([a, b], assertLaws(engine, a, b));
      assertDisjoint(a, engine.clone(a));
    }
  });
}, 120_000);

test("both engines agree with isDeepStrictEqual, and apply each other's patches", () => {
  forEachType(pairs, ([a, b], compiled, rules) => {
    const engines = [compiled, dynamic.model(rules)];
    const visible = (value) => (rules.ignore.length ? dynamic.clone(value, rules) : value);
    for (const engine of engines) {
      assert.equal(engine.equal(a, b), isDeepStrictEqual(visible(a), visible(b)));
      assert.deepStrictEqual(engine.clone(a), visible(a));
      for (const author of engines) {
        const patch = author.diff(a, b);
        assert.deepStrictEqual(visible(engine.patched(a, patch)), visible(b));
        const target = engine.apply(structuredClone(a), patch);
        assert.deepStrictEqual(visible(target), visible(b));
        assertDisjoint(target, patch);
      }
    }
  });
}, 120_000);

test('detectMoves keeps the laws', () => {
  forEachType(pairs, ([a, b], compiled, rules) => {
    for (const engine of [compiled, dynamic.model(rules)]) {
      assertLaws({ ...engine, diff: (from, to) => engine.diff(from, to, { detectMoves: true }) }, a, b);
    }
  });
}, 120_000);

test('a patch that fails at its end leaves the target exactly as it was', () => {
  forEachType(pairs, ([a, b], compiled, rules) => {
    for (const engine of [compiled, dynamic.model(rules)]) {
      const target = structuredClone(a);
      const [before, objects] = [inspect(target, { depth: null }), [...objectsIn(target)]];
      const ops = [...engine.diff(a, b).ops, { op: 'test', path: '/no/such/path', value: 1 }];
      assert.throws(() => engine.apply(target, { ops }), dynamic.ApplyError);
      assert.equal(inspect(target, { depth: null }), before);
      assert([...objectsIn(target)].every((object, index) => object === objects[index]));
    }
  });
}, 120_000);

/** A copy of a value in which one object or array has become something else. */
function withLie(value, [position, lie]) {
  const holder = { root: structuredClone(value) };
  const slots = [...objectsIn(holder)].flatMap((parent) =>
    Object.keys(parent)
      .filter((name) => typeof parent[name] === 'object')
      .map((name) => [parent, name]),
  );
  const [parent, name] = slots[position % slots.length] ?? [holder, 'root'];
  parent[name] = lie;
  return holder.root;
}

test('the laws hold for data that belies its type', () => {
  const lie = fc.tuple(fc.nat(20), junk);
  forEachType(
    (type) =>
      fc.tuple(type.pair, lie, lie).map(([[a, b], first, second]) => [withLie(a, first), withLie(b, second)]),
    ([a, b], compiled) => assertLaws(compiled, a, b, { validate: false }),
  );
}, 120_000);
