import { apply, asStrict, clone, compose, diff, model, patched, reverse, withGuard } from 'deep';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, outline, randomChange, randomFrom, randomHistory, range } from './support.js';

const stepsOf = (history, options) =>
  history.slice(1).map((value, index) => diff(history[index], value, options));

function expectComposes(history, options) {
  const patches = stepsOf(history, options);
  const untouched = JSON.stringify(patches);
  for (const patch of [compose(patches), compose(patches.map(asStrict))]) {
    expect(patched(history[0], patch)).toEqual(history.at(-1));
    expect(patched(history.at(-1), reverse(patch))).toEqual(history[0]);
    expect(patch.ops.length).toBeLessThanOrEqual(patches.flatMap(({ ops }) => ops).length);
  }
  expect(JSON.stringify(patches)).toBe(untouched);
}

test.each([{}, { detectMoves: true }, { text: ['/**'] }, { keys: { '/**': 'id' } }])(
  'diffs under %j compose, on arrays and on keys that look like indexes',
  (options) => check(fc.nat(), (seed) => expectComposes(randomHistory(seed, 12), options)),
);

test('many changes to one array, or to one record of numbers, compose', () => {
  check(fc.nat(), fc.boolean(), (seed, isArray) => {
    const random = randomFrom(seed);
    const history = [isArray ? range(4) : { ...range(3) }];
    for (let step = 0; step < 12; step++) {
      const value = clone(history.at(-1));
      const [index, action] = [random(5), random(3)];
      if (isArray) value.splice(index, action ? 1 : 0, ...(action === 1 ? [] : [random(9)]));
      else if (action) value[index] = random(9);
      else delete value[index];
      history.push(value);
    }
    expectComposes(history);
  });
});

test('keyed and unordered rows compose', () => {
  const rows = fc.uniqueArray(fc.record({ id: fc.nat(4), n: fc.nat(2) }, { noNullPrototype: true }), {
    selector: ({ id }) => id,
  });
  const rules = fc.constantFrom(
    { keys: { '': 'id' } },
    { unordered: [''] },
    { keys: { '': 'id' }, unordered: [''] },
  );
  check(fc.array(rows, { minLength: 2 }), rules, (history, options) => {
    const { equal, patched: patchedBy } = model(options);
    const patch = compose(stepsOf(history, options));
    expect(equal(patchedBy(history[0], patch), history.at(-1))).toBe(true);
    expect(equal(patchedBy(history.at(-1), reverse(patch)), history[0])).toBe(true);
  });
});

test('operations without `old`, with appends, moves, copies and conditions have the same effect composed', () => {
  check(fc.nat(), (seed) => {
    const random = randomFrom(seed);
    const [start] = randomHistory(seed, 0);
    const pick = (items) => items[random(items.length)];
    const path = () =>
      pick(['/0', '/list']) +
      range(random(3))
        .map(() => pick(['/0', '/1', '/2', '/-', '/a']))
        .join('');
    const patches = [];
    let value = start;
    for (let attempt = 0; attempt < 60; attempt++) {
      const op = pick(['add', 'add', 'remove', 'replace', 'replace', 'move', 'copy']);
      const operand = /move$|copy/.test(op)
        ? op !== 'remove' && { from: path() }
        : { value: randomChange(random, 0) };
      const condition = !random(15) && { if: { op: 'exists', path: path() } };
      const patch = { ops: [{ op, path: path(), ...operand, ...condition }] };
      try {
        value = patched(value, patch);
        patches.push(patch);
      } catch {
        // It doesn't fit, so it is no step.
      }
    }
    expect(patched(start, compose(patches))).toEqual(value);
  });
});

test('a thousand steps of a drag become two operations', () => {
  const history = range(1001).map((step) => ({ shapes: [{ id: 1 }, { id: 2, x: step, y: 2 * step }] }));
  expect(compose(stepsOf(history)).ops).toEqual([
    { op: 'replace', path: '/shapes/1/x', value: 1000, old: 0 },
    { op: 'replace', path: '/shapes/1/y', value: 2000, old: 0 },
  ]);
});

test('a row that is dragged through a keyed array is one move', () => {
  const rows = range(9).map((id) => ({ id }));
  const patches = range(8).map((index) => ({
    ops: [
      {
        ...diff(rows, [...rows.slice(1), rows[0]], { keys: { '': 'id' } }).ops[0],
        from: `/${index}`,
        path: `/${index + 1}`,
      },
    ],
  }));
  expect(compose(patches).ops).toMatchObject([{ op: 'move', from: '/0', path: '/8' }]);
});

test('what is undone, overwritten or edited after it was added leaves no trace', () => {
  const a = { list: [1], user: { name: 'Ann' } };
  const b = { list: [1, 2], user: { name: 'Bo', age: 3 }, extra: { n: 1 } };
  expect(compose(stepsOf([a, b, a])).ops).toEqual([]);
  expect(compose(stepsOf([a, b, { list: [1], extra: { n: 2 } }])).ops).toEqual([
    { op: 'add', path: '/extra', value: { n: 2 } },
    { op: 'remove', path: '/user', old: { name: 'Ann' } },
  ]);
});

test('typing becomes one change', () => {
  const text = 'Lorem ipsum dolor sit amet. '.repeat(50);
  const history = range(200).map((count) => ({ body: `${text}${'ab '.repeat(count)}` }));
  const patch = compose(stepsOf(history, { text: ['/body'] }));
  expect(outline(patch)).toEqual(['text /body']);
  expect(patch.ops[0].edits.filter(Array.isArray)).toEqual([['', 'ab '.repeat(199)]]);
});

test('a later guard is checked where its patch started', () => {
  const guarded = (value) => withGuard(diff({ n: 1 }, { n: 2 }), { op: 'eq', path: '/n', value });
  const first = diff({ n: 0 }, { n: 1 });
  expect(apply({ n: 0 }, compose([first, guarded(1)]))).toEqual({ n: 2 });
  expect(() => apply({ n: 0 }, compose([first, guarded(0)]))).toThrow('the test failed');
  expect(compose([guarded(1), first]).guard).toEqual({ op: 'eq', path: '/n', value: 1 });
});

test('strict patches that do not follow one another still fail', () => {
  const patches = [diff({ n: 0 }, { n: 1 }), diff({ n: 5 }, { n: 6 })].map(asStrict);
  expect(() => apply({ n: 0 }, compose(patches))).toThrow('not the one that the patch was made for');
});

test('bad input is refused', () => {
  expect(compose([])).toEqual({ ops: [] });
  expect(() => compose({ ops: [] })).toThrow('takes a list of patches');
  expect(() => compose([{ ops: [{ op: 'add', path: 'a', value: 1 }] }])).toThrow('JSON Pointer');
  const [one, other] = [diff('a b', 'a c', { text: [''] }), diff('x y z', 'x y', { text: [''] })];
  expect(() => compose([one, other])).toThrow("don't follow one another");
});
