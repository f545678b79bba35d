// A type's route and the general way must give the same answers. `resolve` sends every operation the general way.
import { ApplyError, asStrict, holds, model, parseCondition } from 'deep';
import { describe, expect, test } from 'vitest';
import { randomSource, times } from '../../bench/workloads/support.js';
import { compile } from '../support/compile.js';
import { randomPatch, randomType, randomValue, sourceOf } from './tagged-types.js';

const GENERAL = { resolve() {} };
const types = times(8, (index) => randomType(randomSource(index), 2, 'object'));
const untagged = (type) => sourceOf(type).replace(/\/\*\* @deep (readonly|ignore) \*\//g, '');

const { models, orders } = compile(`
  import deep from 'deep/macro';
  export const models = [${types.map((type) => `deep.model<${untagged(type)}>()`)}];
  interface Line { /** @deep key */ sku: string; count: number; note?: string; at?: Date }
  export const orders = deep.model<{ shipTo?: { city: string }; lines: Line[]; meta: Record<string, string> }>();
`);

/** The order of properties counts too. */
const text = (value) =>
  JSON.stringify(value, (_name, part) => (part instanceof Map ? [...part] : (part ?? 'nothing')));

function outcomeOf(routine, value, patch, options) {
  try {
    return routine(value, patch, options);
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    return error.errors;
  }
}

test.each([
  ['compiled', (index) => models[index]],
  ['dynamic', () => model()],
])('%s routes agree with the general way, on random patches and diffs', (_name, routinesOf) => {
  let accepted = 0;
  for (const [index, type] of types.entries()) {
    const { apply, patched, diff } = routinesOf(index);
    for (let run = 0; run < 120; run++) {
      const random = randomSource(-1 - index * 1000 - run);
      const create = () => randomValue(randomSource(index * 1000 + run), type, () => 1);
      const made = run % 3 ? randomPatch(random, type, create()) : diff(create(), randomValue(random, type));
      // A diff with an operation gone, or with one that fails, tries keys, strictness and the undo.
      const ops = [made.ops, made.ops.slice(1), [...made.ops, { op: 'remove', path: '/none' }]][
        random.below(3)
      ];
      const patch = random.below(4) ? { ops } : asStrict({ ops });
      const [context, before] = [text([create(), patch]), text(create())];
      const expected = outcomeOf(patched, create(), patch, GENERAL);
      const [original, target] = [create(), create()];
      expect(outcomeOf(patched, original, patch), context).toStrictEqual(expected);
      expect(outcomeOf(apply, target, patch), context).toStrictEqual(expected);
      expect(text(original), context).toBe(before);
      if (Array.isArray(expected)) expect(text(target), context).toBe(before);
      else accepted++;
      expect(text([create(), patch])).toBe(context);
    }
  }
  expect(accepted).toBeGreaterThan(200);
});

describe.each(['apply', 'patched'])('a route of %s', (routine) => {
  const order = () => ({ lines: [{ sku: 'a', count: 1 }], meta: {} });
  const append = (value) => orders[routine](order(), { ops: [{ op: 'add', path: '/lines/-', value }] });

  test.each([
    ['an undeclared property', { sku: 'b', count: 1, admin: true }],
    [
      'an undeclared property in place of an optional one',
      { sku: 'b', count: 1, note: undefined, admin: true },
    ],
    ['a prototype by name', JSON.parse('{"sku":"b","count":1,"__proto__":{"admin":true}}')],
    ['a symbol key', { sku: 'b', count: 1, [Symbol('admin')]: true }],
    ['a missing property', { sku: 'b', note: 'x' }],
    ['a day that no month has', { sku: 'b', count: 1, at: '2026-02-30' }],
  ])('refuses a value with %s', (_name, line) => {
    expect(() => append(line)).toThrow(ApplyError);
  });

  test('copies a value, in the order of its properties, and revives its dates', () => {
    const line = { at: '2026-01-02T00:00:00Z', count: 1, sku: 'b' };
    const added = append(line).lines[1];
    expect(Object.entries(added)).toEqual([
      ['at', new Date(line.at)],
      ['count', 1],
      ['sku', 'b'],
    ]);
    expect(line.at).toBeTypeOf('string');
  });

  test('takes a name that every object inherits for ordinary data', () => {
    const ops = ['__proto__', 'constructor'].map((name) => ({
      op: 'add',
      path: `/meta/${name}`,
      value: 'x',
    }));
    const { meta } = orders[routine](order(), { ops });
    expect([Object.keys(meta), Object.getPrototypeOf(meta)]).toEqual([
      ['__proto__', 'constructor'],
      Object.prototype,
    ]);
  });
});

test.each([Object.freeze, Object.seal, Object.preventExtensions])(
  'a closed array is left as it was: %o',
  (close) => {
    const lines = () => ['a', 'b', 'c'].map((sku) => ({ sku, count: 1 }));
    for (const operation of [
      { op: 'add', path: '/lines/0', value: { sku: 'd', count: 1 } },
      { op: 'remove', path: '/lines/0' },
      { op: 'move', from: '/lines/0', path: '/lines/2' },
    ]) {
      const target = { lines: close(lines()), meta: {} };
      expect(() => orders.apply(target, { ops: [operation] })).toThrow('frozen or sealed');
      expect(target.lines).toEqual(lines());
    }
  },
);

test('holds answers a condition without a patch', () => {
  const condition = parseCondition('age >= 18 AND tags CONTAINS "a"');
  expect([17, 18].map((age) => holds({ age, tags: ['a'] }, condition))).toEqual([false, true]);
  expect(() => holds({}, { op: 'near', path: '' })).toThrow(
    expect.objectContaining({ name: 'DeepError', code: 'INVALID_CONDITION' }),
  );
});
