import { describe, expect, test } from 'vitest';
import { bundle, dynamicModules, fieldBundles, ROUTINES, routineBytes } from '../../bench/size/bundle.js';
import { cases } from '../../bench/size/cases.js';

const load = ({ text }) => import(`data:text/javascript;base64,${Buffer.from(text).toString('base64')}`);

describe.each(cases)('the bundle of $name', ({ source, target, ceiling, compiled, dynamic }) => {
  let result;
  const built = () => (result ??= bundle({ 'main.ts': source }));
  const miss = target && ceiling ? `MISSES its target of ${target} B, but ` : '';

  test(`${miss}fits ${ceiling ?? target} B`, { timeout: 120_000 }, async () => {
    const { gzipped, modules } = await built();
    const causes = modules.map(({ name, bytes }) => `${name} ${bytes}`).join(', ');
    expect(gzipped, `Minified bytes: ${causes}`).toBeLessThanOrEqual(ceiling ?? target);
    if (miss) expect(gzipped, 'The target is met: remove the ceiling').toBeGreaterThan(target);
  });

  if (dynamic) {
    test('holds the dynamic engine', async () => {
      expect(dynamicModules(await built())).toContain('dynamic/diff.js');
    });
  }

  if (compiled) {
    test('holds no module of the dynamic engine', async () => {
      const output = await built();
      expect(output.modules.map(({ name }) => name)).toContain(ROUTINES);
      expect(dynamicModules(output)).toEqual([]);
    });
  }
});

test('the minified bundle of diff and apply works', async () => {
  const { source } = cases.find(({ name }) => name === 'diff and apply');
  const { diff, apply } = await load(await bundle({ 'main.ts': source }));
  const user = () => ({
    id: 1,
    name: 'Ada',
    address: { street: 'a', city: 'b', zip: 1 },
    tags: [],
    scores: {},
  });
  const after = { ...user(), name: 'Grace', tags: ['admin'], scores: { go: 3 } };
  expect(apply(user(), diff(user(), after))).toEqual(after);
  expect(() => apply(user(), { ops: [{ op: 'replace', path: '/id', value: 'one' }] })).toThrow('/id');
});

test('field adds nothing but its string', async () => {
  const { macro, literal } = await fieldBundles();
  expect(macro.minified).toBe(literal.minified);
  expect((await load(macro)).city).toBe('/address/city');
});

test('twenty modules that use one type share one copy of its routines', async () => {
  const [one, twenty] = [await routineBytes(1), await routineBytes(20)];
  expect(one.shared).toBeGreaterThan(500);
  // A larger bundle has longer names.
  expect(twenty.shared).toBeLessThan(one.shared * 1.1);
  expect(twenty.perModule).toBeLessThan(one.shared / 10);
});

describe('a model holds only the kinds and the tags of its type', () => {
  const OPTIONAL = [
    'kinds/date.js',
    'kinds/map.js',
    'kinds/set.js',
    'diff/text.js',
    'diff/multiset.js',
    'walks/table.js',
  ];

  test.each([
    ['a: string[]', []],
    ['a: Date', ['kinds/date.js']],
    ['a: Map<string, number>', ['kinds/map.js']],
    ['/** @deep text */ a: string', ['diff/text.js']],
    ['/** @deep unordered */ a: string[]', ['diff/multiset.js']],
  ])('{ %s }', async (property, expected) => {
    const source = `import deep from 'deep/macro';\nexport const model = deep.model<{ ${property} }>();`;
    const names = (await bundle({ 'main.ts': source })).modules.map(({ name }) => name);
    expect(OPTIONAL.filter((name) => names.includes(name))).toEqual(expected);
  });
});
